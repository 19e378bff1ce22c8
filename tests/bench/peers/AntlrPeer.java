import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.Arrays;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** AntlrPeer GRAMMAR START FILE prints the median seconds of the later parses of the file. */
public class AntlrPeer {
    static final int WARM_UP = 3;
    static final int TIMED = 5;

    static boolean accepts(String[] arguments, PredictionMode mode) throws Exception {
        Lexer lexer = (Lexer) Class.forName(arguments[0] + "Lexer").getConstructor(CharStream.class)
            .newInstance(CharStreams.fromPath(Path.of(arguments[2])));
        Parser parser = (Parser) Class.forName(arguments[0] + "Parser").getConstructor(TokenStream.class)
            .newInstance(new CommonTokenStream(lexer));
        parser.setBuildParseTree(false);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.getInterpreter().setPredictionMode(mode);
        try {
            parser.getClass().getMethod(arguments[1]).invoke(parser);
            return true;
        } catch (InvocationTargetException failure) {
            if (failure.getCause() instanceof ParseCancellationException) return false;
            throw failure;
        }
    }

    public static void main(String[] arguments) throws Exception {
        double[] seconds = new double[WARM_UP + TIMED];
        for (int run = 0; run < seconds.length; ++run) {
            long start = System.nanoTime();
            // ANTLR's fastest way: full context only if the cheaper prediction fails.
            if (!accepts(arguments, PredictionMode.SLL) && !accepts(arguments, PredictionMode.LL)) System.exit(1);
            seconds[run] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds, WARM_UP, seconds.length);
        System.out.println(seconds[WARM_UP + TIMED / 2]);
    }
}
