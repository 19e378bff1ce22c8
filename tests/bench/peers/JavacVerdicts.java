import com.sun.source.util.JavacTask;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.tools.*;

/** Runs only javac's parser: JavacVerdicts LIST. For each file it prints the first error's code, or an empty line. */
public class JavacVerdicts {
    public static void main(String[] arguments) throws Exception {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> ignored = new DiagnosticCollector<>();
        StandardJavaFileManager files = javac.getStandardFileManager(ignored, Locale.ROOT, StandardCharsets.UTF_8);
        List<String> options = List.of("-source", "17", "-proc:none");
        for (String path : Files.readAllLines(Path.of(arguments[0]))) {
            DiagnosticCollector<JavaFileObject> said = new DiagnosticCollector<>();
            ((JavacTask) javac.getTask(null, files, said, options, null, files.getJavaFileObjects(path))).parse();
            System.out.println(said.getDiagnostics().stream()
                    .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                    .map(Diagnostic::getCode)
                    .findFirst()
                    .orElse(""));
        }
    }
}
