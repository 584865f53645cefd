// Runs one test where a debugger can follow it. Start this class from the folder that holds
// HuffmanCode.java, with arguments such as: translate gophers

/** One visible test, in this JVM and with no limits. */
public final class VisibleTest {
    private VisibleTest() {}

    /** Takes an operation and a case's name. */
    public static void main(String[] args) throws Exception {
        if (args.length != 2) {
            System.err.println("error: give an operation and a case, such as: translate gophers");
            System.exit(2);
        }
        System.exit(check.Advice.debug(args[0] + "/" + args[1]) ? 0 : 1);
    }
}
