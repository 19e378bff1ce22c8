-- An input for the benchmark, which repeats it.
CREATE TABLE IF NOT EXISTS entry (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    account TEXT NOT NULL REFERENCES account (name) ON DELETE CASCADE,
    amount INTEGER NOT NULL CHECK (amount <> 0),
    posted TEXT DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX entry_by_account ON entry (account, posted DESC);
INSERT INTO entry (account, amount) VALUES ('rent', -1200), ('wages', 3100), ('food', -245);
UPDATE entry SET amount = amount * 2, posted = date('now') WHERE account = 'food' AND id > 2;
SELECT a.name, sum(e.amount) AS balance, count(*) AS entries
FROM account AS a LEFT JOIN entry AS e ON e.account = a.name
WHERE a.closed IS NULL AND e.posted BETWEEN '2024-01-01' AND '2024-12-31'
GROUP BY a.name HAVING abs(sum(e.amount)) >= 100
ORDER BY balance DESC LIMIT 20;
WITH large AS (SELECT id, amount FROM entry WHERE amount > (SELECT avg(amount) FROM entry))
SELECT id, CASE WHEN amount > 1000 THEN 'high' ELSE 'low' END, rank() OVER (ORDER BY amount) FROM large;
DELETE FROM entry WHERE account IN ('test', 'scratch') OR account LIKE 'tmp%';
