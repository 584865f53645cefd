package check;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** Compiles HuffmanCode.java and the files that it needs, as the grader does. */
final class Compiler {
    private static final String ENTRY = "HuffmanCode.java";
    private static final String STREAM = "BitInputStream.java";
    private static final Pattern PACKAGE = Pattern.compile("(?m)^[ \\t]*package\\s+([\\w.]+)\\s*;");
    private static final int DEEPEST_FOLDER = 6;

    /** The compiler's messages, or null if the code compiled. */
    String errors;
    /** The package of HuffmanCode and a dot, or "". */
    String prefix = "";

    /** Compiles into the folder "classes" in scratch. */
    Compiler(File scratch) throws IOException {
        if (!new File(ENTRY).isFile()) {
            errors = "There is no " + ENTRY + " here. Your class must be named HuffmanCode, and be in"
                    + " a file of that name.\n";
            return;
        }
        errors = compile(scratch, "as-written", true, false);
        // The grader also forgives package lines that disagree, and a class in a file of another name.
        boolean lacksAClass = errors != null && (errors.contains(" class ") || errors.contains("package"));
        if (lacksAClass && (compile(scratch, "no-packages", false, false) == null
                || compile(scratch, "every-file", false, true) == null)) {
            errors = null;
        }
        File compiled = new File(scratch, "classes/" + prefix.replace('.', '/') + "HuffmanCode.class");
        if (errors == null && !compiled.exists()) {
            errors = "The class in " + ENTRY + " must be named HuffmanCode.\n";
        }
    }

    /** Your source files, those nearest to the top first. */
    static List<File> sources() {
        List<File> sources = new ArrayList<>();
        List<File> folders = new ArrayList<>(List.of(new File(".")));
        while (!folders.isEmpty()) {
            File[] files = folders.remove(0).listFiles();
            Arrays.sort(files = files == null ? new File[0] : files);
            for (File file : files) {
                String name = file.getName();
                if (name.startsWith(".") || name.equals("tests")) {
                    continue;
                } else if (file.isDirectory() && file.toPath().getNameCount() <= DEEPEST_FOLDER) {
                    folders.add(file);
                } else if (file.isFile() && name.endsWith(".java")) {
                    sources.add(file);
                }
            }
        }
        return sources;
    }

    /** Copies each file to where the compiler looks for it, and returns the errors or null. */
    private String compile(File scratch, String attempt, boolean keepsPackages, boolean takesAll)
            throws IOException {
        File root = new File(scratch, attempt);
        String entryPackage = keepsPackages ? packageOf(read(new File(ENTRY))) : "";
        prefix = entryPackage.isEmpty() ? "" : entryPackage + ".";
        List<String> words = new ArrayList<>(List.of("-encoding", "UTF-8", "-g",
                "-proc:none", "-nowarn", "-Xlint:none", "-Xmaxerrs", "5", "-XDstringConcat=inline",
                "-classpath", root.getPath(), "-d", new File(scratch, "classes").getPath()));
        if (Runtime.version().feature() > 17) {
            words.addAll(List.of("--release", "17"));
        }
        for (File file : sources()) {
            String name = file.getName();
            String source = read(file);
            if (!keepsPackages || name.equals(STREAM)) {
                source = PACKAGE.matcher(source).replaceFirst("");
            }
            if (name.equals(STREAM) && !entryPackage.isEmpty()) {
                source = "package " + entryPackage + ";\n" + source;
            }
            File copy = new File(new File(root, packageOf(source).replace('.', '/')), name);
            if (!copy.exists()) {
                copy.getParentFile().mkdirs();
                Files.writeString(copy.toPath(), source);
                boolean isOwn = takesAll && !name.equals("HuffmanClient.java");
                if (file.getParent().equals(".") && (isOwn || name.equals(ENTRY) || name.equals(STREAM))) {
                    words.add(copy.getPath());
                }
            }
        }
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, said, said, words.toArray(new String[0]));
        return status == 0 ? null : said.toString().replace(root + File.separator, "");
    }

    private static String packageOf(String source) {
        Matcher line = PACKAGE.matcher(source);
        return line.find() ? line.group(1) : "";
    }

    /** Editors save in UTF-8, in UTF-16 or in the computer's own code page. */
    private static String read(File file) throws IOException {
        byte[] bytes = Files.readAllBytes(file.toPath());
        boolean isWide = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
        String text = new String(bytes, isWide ? UTF_16 : UTF_8).replace("\uFEFF", "");
        String own = System.getProperty("native.encoding");
        return !text.contains("\uFFFD") ? text
                : new String(bytes, own.equals("UTF-8") || own.startsWith("ANSI") ? "windows-1252" : own);
    }
}
