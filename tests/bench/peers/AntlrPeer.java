import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Builds the tree of ANTLR's generated Java parser: AntlrPeer LIST PASSES, as in corpus.hpp. */
public class AntlrPeer {
    static boolean accepts(CommonTokenStream tokens, PredictionMode mode) {
        tokens.seek(0);
        JavaParser parser = new JavaParser(tokens);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.getInterpreter().setPredictionMode(mode);
        try {
            parser.compilationUnit();
            return true;
        } catch (ParseCancellationException failure) {
            return false;
        }
    }

    public static void main(String[] arguments) throws Exception {
        List<String> texts = new ArrayList<>();
        for (String path : Files.readAllLines(Path.of(arguments[0]))) texts.add(Files.readString(Path.of(path)));
        for (int passes = Integer.parseInt(arguments[1]); passes > 0; --passes) {
            int rejected = 0;
            long start = System.nanoTime();
            for (String text : texts) {
                CommonTokenStream tokens = new CommonTokenStream(new JavaLexer(CharStreams.fromString(text)));
                // ANTLR's fastest way: full context only if the cheaper prediction fails.
                if (!accepts(tokens, PredictionMode.SLL) && !accepts(tokens, PredictionMode.LL)) ++rejected;
            }
            System.out.println((System.nanoTime() - start) / 1e9 + " " + rejected);
        }
    }
}
