import java.io.*;
import java.util.*;

public class HuffmanCode {
    static class Node {
        int value = -1; // -1 means this is a branch
        int weight;
        Node zero, one;
    }

    private Node root;

    /** Makes the tree from the counts. */
    public HuffmanCode(int[] counts) {
        PriorityQueue<Node> heap = new PriorityQueue<>((a, b) -> Integer.compare(a.weight, b.weight));
        for (int b = 0; b < 256; b++) {
            if (counts[b] == 0) continue;
            Node leaf = new Node();
            leaf.value = b;
            leaf.weight = counts[b];
            heap.offer(leaf);
        }
        while (heap.size() >= 2) {
            Node joined = new Node();
            joined.zero = heap.poll();
            joined.one = heap.poll();
            joined.weight = joined.zero.weight + joined.one.weight;
            heap.offer(joined);
        }
        root = heap.peek();
    }

    /** Prints each leaf and its path. */
    public void save(PrintStream output) {
        walk(root, new StringBuilder(), output);
    }

    private static void walk(Node n, StringBuilder sb, PrintStream out) {
        if (n.value >= 0) {
            out.print(n.value + "\n" + sb + "\n");
            return;
        }
        if (n.zero != null) {
            walk(n.zero, sb.append('0'), out);
            sb.setLength(sb.length() - 1);
        }
        if (n.one != null) {
            walk(n.one, sb.append('1'), out);
            sb.setLength(sb.length() - 1);
        }
    }

    /** Makes the tree from a saved file. */
    public HuffmanCode(Scanner input) {
        root = new Node();
        while (input.hasNext()) {
            int value = input.nextInt();
            String code = input.next();
            Node at = root;
            for (int i = 0; i < code.length(); i++) {
                if (code.charAt(i) == '0') {
                    if (at.zero == null) at.zero = new Node();
                    at = at.zero;
                } else {
                    if (at.one == null) at.one = new Node();
                    at = at.one;
                }
            }
            at.value = value;
        }
    }

    /** Decodes one symbol at a time. */
    public void translate(BitInputStream input, PrintStream output) {
        while (input.hasNextBit()) {
            Node n = root;
            while (n.value < 0) {
                n = input.nextBit() == 0 ? n.zero : n.one;
            }
            output.write(n.value);
        }
        output.flush();
    }
}
