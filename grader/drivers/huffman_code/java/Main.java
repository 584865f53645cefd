package driver;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Starts as the compiler, with "compile", or as a runner, with "run" and the limits.
 *
 * <p>With "rehearse" and two files of requests it plays both parts once, so that the JVM can list
 * the classes that they load.
 */
final class Main {
    private static final Check.Limits AMPLE = new Check.Limits(8 << 20, 1 << 20, 64);

    private Main() {}

    public static void main(String[] args) {
        int status = 1;
        try {
            var wire = Wire.standard();
            switch (args[0]) {
                case "compile" -> new Compiler(wire).serve();
                case "run" -> Runner.serve(wire, new Check.Limits(Long.parseLong(args[1]),
                        Integer.parseInt(args[2]), Integer.parseInt(args[3])));
                case "rehearse" -> {
                    Runner.serve(recorded(args[1]), AMPLE);
                    new Compiler(recorded(args[2])).serve();
                }
                default -> throw new IllegalArgumentException(args[0]);
            }
            status = 0;
        } catch (Throwable ours) {
            ours.printStackTrace();
        } finally {
            // Neither a student's threads nor a shutdown hook may delay the end.
            Runtime.getRuntime().halt(status);
        }
    }

    private static Wire recorded(String file) throws IOException {
        return new Wire(new FileInputStream(file), OutputStream.nullOutputStream());
    }
}
