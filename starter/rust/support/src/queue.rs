//! A priority queue that breaks ties the way the courses' golden files do.

/// A queue that hands back its smallest item first.
///
/// Equal items leave in the order of Java's `PriorityQueue`. `BinaryHeap` has another
/// order, which gives different codes of the same cost.
///
/// ```
/// use huffman_support::PriorityQueue;
///
/// let mut queue = PriorityQueue::new();
/// queue.add(5);
/// queue.add(2);
/// assert_eq!(queue.remove(), Some(2));
/// assert_eq!(queue.len(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct PriorityQueue<T> {
    /// A binary heap: the children of `i` are at `2i + 1` and `2i + 2`.
    heap: Vec<T>,
}

impl<T: Ord> PriorityQueue<T> {
    /// Makes an empty queue.
    pub fn new() -> Self {
        Self { heap: Vec::new() }
    }

    /// Puts an item in the queue.
    pub fn add(&mut self, item: T) {
        let mut at = self.heap.len();
        self.heap.push(item);
        // Move up while the parent is strictly greater.
        while at > 0 {
            let parent = (at - 1) / 2;
            if !self.is_less(at, parent) {
                break;
            }
            self.heap.swap(at, parent);
            at = parent;
        }
    }

    /// The smallest item, left in the queue.
    pub fn peek(&self) -> Option<&T> {
        self.heap.first()
    }

    /// Takes out the smallest item.
    pub fn remove(&mut self) -> Option<T> {
        if self.heap.is_empty() {
            return None;
        }
        let smallest = self.heap.swap_remove(0);
        // Move down while strictly greater than the smaller child; the left one wins a tie.
        let mut at = 0;
        while 2 * at + 1 < self.heap.len() {
            let (left, right) = (2 * at + 1, 2 * at + 2);
            let take_right = right < self.heap.len() && self.is_less(right, left);
            let child = if take_right { right } else { left };
            if !self.is_less(child, at) {
                break;
            }
            self.heap.swap(at, child);
            at = child;
        }
        Some(smallest)
    }

    /// How many items the queue holds.
    pub fn len(&self) -> usize {
        self.heap.len()
    }

    /// Whether the queue holds nothing.
    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    /// Asks `Ord` alone, so a derived `PartialOrd` that disagrees with it does no harm.
    fn is_less(&self, a: usize, b: usize) -> bool {
        self.heap[a].cmp(&self.heap[b]).is_lt()
    }
}

impl<T: Ord> Default for PriorityQueue<T> {
    fn default() -> Self {
        Self::new()
    }
}
