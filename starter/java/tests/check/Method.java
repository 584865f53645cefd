package check;

/** One of the four methods that you write, in the handout's order. */
enum Method {
    FROM_COUNTS("HuffmanCode(int[])", "public HuffmanCode(int[] counts)"),
    SAVE("save", "public void save(PrintStream output)"),
    LOAD("HuffmanCode(Scanner)", "public HuffmanCode(Scanner input)"),
    TRANSLATE("translate", "public void translate(BitInputStream input, PrintStream output)");

    final String label;
    final String declaration;

    Method(String label, String declaration) {
        this.label = label;
        this.declaration = declaration;
    }
}
