package check;

/** One thing to fix. */
final class Fault {
    /** Null where the constructor from counts and save cannot be told apart. */
    Method method;
    /** The first test that it fails. Null for a remark. */
    Test test;
    /** A small run that shows it. */
    Run example;
    /** Its key, title, hint and section in the table. */
    String key;
    String title;
    String hint;
    String section;
    /** Whether its sign says so little that a feature of the input should be looked for first. */
    boolean isVague;

    String headline() {
        String name = method != null ? method.label : Method.FROM_COUNTS.label + "` or `" + Method.SAVE.label;
        return "`" + name + "`: " + title;
    }

    boolean isStub() {
        return key.equals("any/stub");
    }
}
