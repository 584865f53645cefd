// Huffman coding. Fill in the four gaps marked TODO; README.md explains each one.
//
// Add any fields, helper methods and classes you like, but keep the name HuffmanCode and the
// four signatures.

import java.io.*;
import java.util.*;

/** A prefix code for bytes. */
public class HuffmanCode {
    // Your fields go here.

    /**
     * Part A. Builds an optimal code for the bytes whose count is above zero.
     *
     * @param counts how often each byte, 0 to 255, occurs; at least two counts are above zero
     */
    public HuffmanCode(int[] counts) {
        throw new UnsupportedOperationException(
                "TODO: HuffmanCode(int[]): see \"Building the tree\" in README.md");
    }

    /**
     * Part A. Writes the code as a .code file: for each leaf, left to right, one line with its
     * byte in decimal and one line with its path.
     */
    public void save(PrintStream output) {
        throw new UnsupportedOperationException(
                "TODO: save: see \"Saving a code\" in README.md");
    }

    /** Part B. Reads a code from a valid .code file. */
    public HuffmanCode(Scanner input) {
        throw new UnsupportedOperationException(
                "TODO: HuffmanCode(Scanner): see \"Loading a code\" in README.md");
    }

    /** Part B. Reads every bit of the input and writes the bytes they stand for. */
    public void translate(BitInputStream input, PrintStream output) {
        throw new UnsupportedOperationException(
                "TODO: translate: see \"Translating bits\" in README.md");
    }
}
