// A right answer in the course's usual style: a comparable node beside the class, and loops.

import java.io.*;
import java.util.*;

public class HuffmanCode {
    private HuffmanNode overallRoot;

    public HuffmanCode(int[] frequencies) {
        PriorityQueue<HuffmanNode> pq = new PriorityQueue<HuffmanNode>();
        for (int i = 0; i < frequencies.length; i++) {
            if (frequencies[i] != 0) {
                pq.add(new HuffmanNode((char) i, frequencies[i]));
            }
        }
        while (pq.size() > 1) {
            HuffmanNode first = pq.poll();
            HuffmanNode second = pq.poll();
            HuffmanNode both = new HuffmanNode('\0', first.frequency + second.frequency);
            both.zero = first;
            both.one = second;
            pq.add(both);
        }
        overallRoot = pq.poll();
    }

    public HuffmanCode(Scanner input) {
        overallRoot = new HuffmanNode('\0', 0);
        while (input.hasNextInt()) {
            int ascii = input.nextInt();
            String code = input.next();
            HuffmanNode at = overallRoot;
            for (char step : code.toCharArray()) {
                if (at.zero == null) {
                    at.zero = new HuffmanNode('\0', 0);
                    at.one = new HuffmanNode('\0', 0);
                }
                at = step == '0' ? at.zero : at.one;
            }
            at.letter = (char) ascii;
        }
    }

    public void save(PrintStream output) {
        save(output, overallRoot, "");
    }

    private void save(PrintStream output, HuffmanNode root, String code) {
        if (root == null) {
            return;
        }
        if (root.zero == null) {
            output.printf("%d%n%s%n", (int) root.letter, code);
        }
        save(output, root.zero, code + "0");
        save(output, root.one, code + "1");
    }

    public void translate(BitInputStream input, PrintStream output) {
        while (input.hasNextBit()) {
            HuffmanNode current = overallRoot;
            while (current.zero != null) {
                current = input.nextBit() == 1 ? current.one : current.zero;
            }
            output.write(current.letter);
        }
    }
}

class HuffmanNode implements Comparable<HuffmanNode> {
    char letter;
    int frequency;
    HuffmanNode zero;
    HuffmanNode one;

    HuffmanNode(char letter, int frequency) {
        this.letter = letter;
        this.frequency = frequency;
    }

    public int compareTo(HuffmanNode other) {
        return frequency - other.frequency;
    }
}
