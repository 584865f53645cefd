import java.io.*;
import java.util.*;

// Builds, saves and loads a Huffman code, and uses it to decompress.
public class HuffmanCode {
    private HuffmanNode overallRoot;

    public HuffmanCode(int[] counts) {
        Queue<HuffmanNode> pq = new PriorityQueue<>();
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] > 0) {
                pq.add(new HuffmanNode(i, counts[i], null, null));
            }
        }
        while (pq.size() > 1) {
            HuffmanNode first = pq.remove();
            HuffmanNode second = pq.remove();
            pq.add(new HuffmanNode(0, first.freq + second.freq, first, second));
        }
        overallRoot = pq.remove();
    }

    public void save(PrintStream output) {
        save(output, overallRoot, "");
    }

    private void save(PrintStream output, HuffmanNode root, String path) {
        if (root == null) {
            return;
        }
        if (root.isLeaf()) {
            output.println(root.symbol);
            output.println(path);
        }
        save(output, root.left, path + "0");
        save(output, root.right, path + "1");
    }

    public HuffmanCode(Scanner input) {
        while (input.hasNextLine()) {
            int symbol = Integer.parseInt(input.nextLine());
            String path = input.nextLine();
            overallRoot = add(overallRoot, symbol, path);
        }
    }

    private HuffmanNode add(HuffmanNode root, int symbol, String path) {
        if (path.isEmpty()) {
            return new HuffmanNode(symbol, 0, null, null);
        }
        if (root == null) {
            root = new HuffmanNode(0, 0, null, null);
        }
        if (path.charAt(0) == '0') {
            root.left = add(root.left, symbol, path.substring(1));
        } else {
            root.right = add(root.right, symbol, path.substring(1));
        }
        return root;
    }

    public void translate(BitInputStream input, PrintStream output) {
        HuffmanNode curr = overallRoot;
        while (input.hasNextBit()) {
            if (input.nextBit() == 0) {
                curr = curr.left;
            } else {
                curr = curr.right;
            }
            if (curr.isLeaf()) {
                output.write(curr.symbol);
                curr = overallRoot;
            }
        }
    }

    private static class HuffmanNode implements Comparable<HuffmanNode> {
        public int symbol;
        public int freq;
        public HuffmanNode left;
        public HuffmanNode right;

        public HuffmanNode(int symbol, int freq, HuffmanNode left, HuffmanNode right) {
            this.symbol = symbol;
            this.freq = freq;
            this.left = left;
            this.right = right;
        }

        public boolean isLeaf() {
            return left == null && right == null;
        }

        public int compareTo(HuffmanNode other) {
            return this.freq - other.freq;
        }
    }
}
