package driver;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Compiles one submission after another. The grader's java/compiler.rs describes the frames. */
final class Compiler {
    private static final List<String> OPTIONS = List.of(
            "-proc:none", "-g", "-nowarn", "-Xlint:none",
            // Otherwise each + on strings generates classes anew in every check.
            "-XDstringConcat=inline");

    private final Wire wire;
    private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    private final JdkFiles jdk = new JdkFiles(javac);

    Compiler(Wire wire) throws IOException {
        this.wire = wire;
    }

    void serve() throws IOException {
        while (wire.tag() >= 0) {
            answer(words(), words(), new MemoryFiles(jdk, wire));
        }
    }

    private List<String> words() throws IOException {
        String lines = wire.text();
        return lines.isEmpty() ? List.of() : List.of(lines.split("\n"));
    }

    /** With no rules, it compiles. With rules, it only checks them. */
    private void answer(List<String> required, List<String> forbidden, MemoryFiles files)
            throws IOException {
        var found = new DiagnosticCollector<JavaFileObject>();
        // Where javac describes a failure of its own, if it does not throw.
        var trouble = new StringWriter();
        boolean isExplained = false;
        try {
            var task = javac.getTask(trouble, files, found, OPTIONS, null, List.of(files.entry));
            if (required.isEmpty() && forbidden.isEmpty()) {
                isExplained = task.call();
            } else {
                new Rules((JavacTask) task, found, required, forbidden, files.providedNames())
                        .check(wire);
                isExplained = true;
            }
        } catch (RuntimeException | VirtualMachineError thrown) {
            thrown.printStackTrace(new PrintWriter(trouble));
        }
        for (Diagnostic<? extends JavaFileObject> error : found.getDiagnostics()) {
            if (error.getKind() == Diagnostic.Kind.ERROR) {
                String file = error.getSource() == null ? "" : error.getSource().getName();
                wire.queue('E', file + ":" + error.getLineNumber() + "\n" + error);
                isExplained = true;
            }
        }
        if (!found.getDiagnostics().isEmpty()) {
            for (String path : files.namesakes()) {
                wire.queue('J', path);
            }
        }
        String said = trouble.toString();
        if (Wire.isShortage(said) || said.contains("native thread")) {
            throw new IOException(said);
        } else if (said.contains("StackOverflowError") || said.contains("OutOfMemoryError")) {
            wire.send('M', "");
        } else if (isExplained) {
            wire.send('R', "");
        } else {
            throw new IOException(said);
        }
    }
}
