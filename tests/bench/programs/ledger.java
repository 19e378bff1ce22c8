/** An input for the benchmark, which repeats it. */
final class Ledger<K extends Comparable<K>> implements Iterable<Map.Entry<K, Long>> {
    private static final long CEILING = 1L << 40;
    private final Map<K, List<Long>> entries = new TreeMap<>();
    private int[] recent = new int[16];
    private int changes;

    enum Side { DEBIT, CREDIT }

    public void post(K account, Side side, long amount) throws IllegalStateException {
        if (amount <= 0 || amount > CEILING) {
            throw new IllegalArgumentException("bad amount for " + account + ": " + amount);
        }
        entries.computeIfAbsent(account, key -> new ArrayList<>()).add(side == Side.DEBIT ? -amount : amount);
        recent[changes++ % recent.length] = (int) (amount & 0xFFFF);
    }

    long balance(K account) {
        long total = 0;
        for (long amount : entries.getOrDefault(account, Collections.emptyList())) {
            total += amount;
        }
        return total;
    }

    double spread() {
        double sum = 0.0, squares = 0.0;
        for (int i = 0; i < Math.min(changes, recent.length); i++) {
            sum += recent[i];
            squares += recent[i] * (double) recent[i];
        }
        return changes == 0 ? 0 : Math.sqrt(squares / changes - sum * sum / (changes * changes));
    }

    @Override
    public Iterator<Map.Entry<K, Long>> iterator() {
        return entries.keySet().stream().collect(Collectors.toMap(key -> key, this::balance)).entrySet().iterator();
    }

    void save(Path file) {
        try (Writer out = Files.newBufferedWriter(file)) {
            for (Map.Entry<K, Long> entry : this) {
                switch (Long.signum(entry.getValue())) {
                    case 0: continue;
                    case -1: out.write('-'); break;
                    default: out.write('+');
                }
                out.write(String.format("%s\t%d%n", entry.getKey(), Math.abs(entry.getValue())));
            }
        } catch (IOException | UncheckedIOException failure) {
            log.warn("could not save", failure);  // the caller tries again
        }
    }
}
