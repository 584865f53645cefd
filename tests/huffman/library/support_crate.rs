//! The bit streams and the priority queue that students are given.

use std::cmp::Ordering;

use huffman::{BitInputStream, BitOutputStream, PriorityQueue};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::seeded;

/// Ordered by its number alone.
struct Named(u32, char);

impl Ord for Named {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Named {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Named {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Named {}

#[test]
fn ties_leave_in_the_order_of_javas_priority_queue() {
    let leaving = |weights: &[u32]| {
        let mut queue = PriorityQueue::new();
        weights
            .iter()
            .zip('a'..)
            .for_each(|(&weight, name)| queue.add(Named(weight, name)));
        std::iter::from_fn(|| queue.remove())
            .map(|item| item.1)
            .collect::<String>()
    };
    assert_eq!(leaving(&[1, 1, 1, 1, 1]), "aedcb");
    assert_eq!(leaving(&[2, 1, 2, 1, 3, 1, 2, 3, 1, 2]), "bdifgajceh");
}

#[test]
fn a_stream_needs_a_possible_padding_count() {
    for file in [&[][..], &[8, 0], &[1]] {
        assert!(BitInputStream::new(file).is_err(), "{file:?}");
    }
}

#[test]
#[should_panic(expected = "check has_next_bit() first")]
fn reading_past_the_end_says_what_to_do() {
    BitInputStream::from_bits("").next_bit();
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn items_leave_smallest_first(mut items in vec(0..9_u8, 0..40)) {
        let mut queue = PriorityQueue::new();
        items.iter().for_each(|&item| queue.add(item));
        items.sort_unstable();
        prop_assert_eq!((queue.len(), queue.peek()), (items.len(), items.first()));
        prop_assert_eq!(std::iter::from_fn(|| queue.remove()).collect::<Vec<_>>(), items);
        prop_assert!(queue.is_empty());
    }

    #[test]
    fn bits_come_back_without_the_padding(bits in vec(0..=1_u8, 0..40)) {
        let mut output = BitOutputStream::new();
        bits.iter().for_each(|&bit| output.write_bit(bit));
        let mut input = BitInputStream::new(output.finish()).unwrap();
        let back = std::iter::from_fn(|| input.has_next_bit().then(|| input.next_bit()));
        prop_assert_eq!(back.collect::<Vec<_>>(), bits);
    }
}
