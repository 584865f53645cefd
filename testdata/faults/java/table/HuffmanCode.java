// A right answer with no tree: a sorted table of paths, and its own order of ties.

import java.io.PrintStream;
import java.util.*;

public class HuffmanCode {
    private final Map<String, Integer> table = new TreeMap<>();

    private class Group {
        long weight;
        List<Integer> members = new ArrayList<>();
    }

    public HuffmanCode(int[] counts) {
        String[] paths = new String[256];
        List<Group> groups = new ArrayList<>();
        for (int b = 0; b < 256; b++) {
            if (counts[b] == 0) continue;
            Group group = new Group();
            group.weight = counts[b];
            group.members.add(b);
            groups.add(group);
            paths[b] = "";
        }
        while (groups.size() > 1) {
            groups.sort(Comparator.comparingLong(g -> g.weight));
            Group merged = new Group();
            for (int bit = 0; bit < 2; bit++) {
                Group part = groups.remove(0);
                merged.weight += part.weight;
                merged.members.addAll(part.members);
                for (int b : part.members) paths[b] = bit + paths[b];
            }
            groups.add(merged);
        }
        for (int b : groups.get(0).members) table.put(paths[b], b);
    }

    public HuffmanCode(Scanner input) {
        while (input.hasNextLine()) {
            int symbol = Integer.parseInt(input.nextLine());
            table.put(input.nextLine(), symbol);
        }
    }

    public void save(PrintStream output) {
        for (var leaf : table.entrySet()) {
            output.print(leaf.getValue() + "\n" + leaf.getKey() + "\n");
        }
    }

    public void translate(BitInputStream input, PrintStream output) {
        Map<String, Integer> quick = new HashMap<>(table);
        String seen = "";
        while (input.hasNextBit()) {
            seen += input.nextBit();
            Integer symbol = quick.get(seen);
            if (symbol != null) {
                output.write(symbol);
                seen = "";
            }
        }
    }
}
