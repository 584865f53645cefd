import java.io.*;
import java.util.*;

/*
 * The tree is only needed for building. After that I keep a map from path to symbol.
 * Sorting the paths as strings gives the same order as preorder.
 */
public class HuffmanCode {
    private record Tree(int symbol, long total, Tree left, Tree right) {}

    private final Map<String, Integer> table = new HashMap<>();

    public HuffmanCode(int[] counts) {
        List<Tree> trees = new ArrayList<>();
        for (int symbol = 0; symbol < counts.length; symbol++) {
            if (counts[symbol] != 0) {
                trees.add(new Tree(symbol, counts[symbol], null, null));
            }
        }
        while (trees.size() > 1) {
            Tree a = takeLightest(trees);
            Tree b = takeLightest(trees);
            trees.add(new Tree(-1, a.total() + b.total(), a, b));
        }
        fillTable(trees.get(0), "");
    }

    private static Tree takeLightest(List<Tree> trees) {
        int best = 0;
        for (int i = 1; i < trees.size(); i++) {
            if (trees.get(i).total() < trees.get(best).total()) {
                best = i;
            }
        }
        return trees.remove(best);
    }

    private void fillTable(Tree tree, String soFar) {
        if (tree.left() == null) {
            table.put(soFar, tree.symbol());
        } else {
            fillTable(tree.left(), soFar + "0");
            fillTable(tree.right(), soFar + "1");
        }
    }

    public void save(PrintStream output) {
        List<String> paths = new ArrayList<>(table.keySet());
        Collections.sort(paths);
        for (String path : paths) {
            output.printf("%d%n%s%n", table.get(path), path);
        }
    }

    public HuffmanCode(Scanner input) {
        List<String> lines = new ArrayList<>();
        while (input.hasNextLine()) {
            lines.add(input.nextLine());
        }
        for (int i = 0; i < lines.size(); i += 2) {
            int symbol = Integer.parseInt(lines.get(i));
            table.put(lines.get(i + 1), symbol);
        }
    }

    public void translate(BitInputStream input, PrintStream output) {
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        String seen = "";
        while (input.hasNextBit()) {
            seen += input.nextBit();
            Integer match = table.get(seen);
            if (match != null) {
                result.write(match);
                seen = "";
            }
        }
        output.writeBytes(result.toByteArray());
    }
}
