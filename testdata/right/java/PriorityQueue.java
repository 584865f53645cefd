// A student's own queue, with the name of the JDK's and another constructor.

import java.util.*;
import java.util.function.ToLongFunction;

public class PriorityQueue<T> {
    private final List<T> items = new ArrayList<>();
    private final ToLongFunction<T> key;

    public PriorityQueue(ToLongFunction<T> key) {
        this.key = key;
    }

    public void add(T item) {
        items.add(item);
        items.sort(Comparator.comparingLong(key));
    }

    public T poll() {
        return items.remove(0);
    }

    public int size() {
        return items.size();
    }
}
