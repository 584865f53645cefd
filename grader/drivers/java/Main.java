package driver;

/** Starts as the compiler, with "compile", or as a runner, with "run" and the limits. */
final class Main {
    private Main() {}

    public static void main(String[] args) {
        try {
            var wire = new Wire();
            if (args[0].equals("compile")) {
                new Compiler(wire).serve();
            } else {
                Runner.serve(wire, new Check.Limits(Long.parseLong(args[1]),
                        Integer.parseInt(args[2]), Integer.parseInt(args[3])));
            }
        } catch (Throwable ours) {
            ours.printStackTrace();
        } finally {
            // Neither a student's threads nor a shutdown hook may delay the end.
            Runtime.getRuntime().halt(1);
        }
    }
}
