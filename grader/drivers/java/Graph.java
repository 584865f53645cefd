package driver;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Arrows from one thing to another. */
final class Graph<T> {
    private final Map<T, Set<T>> arrows = new HashMap<>();

    void add(T from, T to) {
        arrows.computeIfAbsent(from, first -> new HashSet<>()).add(to);
    }

    /** Takes away whatever leads nowhere, until only cycles and the ways into them are left. */
    boolean hasCycle() {
        Set<T> left = new HashSet<>(arrows.keySet());
        boolean isShrinking = true;
        while (isShrinking) {
            isShrinking =
                    left.removeIf(from -> arrows.get(from).stream().noneMatch(left::contains));
        }
        return !left.isEmpty();
    }
}
