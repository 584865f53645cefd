//! The figures of an explanation, against those known from lectures.

use huffman::{Amount, Explanation, Format, Weights, WeightsError, count};
use proptest::collection::vec;
use proptest::prelude::*;

use super::samples::seeded;

fn of_text(text: &str) -> Explanation {
    Explanation::new(Weights::from_counts(&count(text.as_bytes())))
}

fn of_weights(list: &str) -> Explanation {
    Explanation::new(list.parse().unwrap())
}

fn whole<const N: usize>(amounts: [Amount; N]) -> [u128; N] {
    amounts.map(|amount| amount.whole().unwrap())
}

#[test]
fn known_figures() {
    let gophers = of_text("go go gophers");
    assert_eq!(whole([gophers.huffman_bits, gophers.fixed_bits]), [37, 39]);
    let minimize = of_text("minimize expected codeword length");
    assert_eq!(
        whole([
            minimize.huffman_bits,
            minimize.fixed_bits,
            minimize.ascii_bits
        ]),
        [128, 165, 264]
    );
    assert_eq!(whole([of_text("ABRACADABRA!").huffman_bits]), [28]);
    assert_eq!(of_weights("A=60,B=25,C=10,D=5").average_length, 1.55);
    let fano = of_weights("A=15,B=7,C=6,D=6,E=5");
    assert_eq!(whole([fano.huffman_bits, fano.shannon_fano_bits]), [87, 89]);
    assert_eq!(of_weights("A=2,B=1,C=1").entropy, 1.5);
}

#[test]
fn probabilities_may_be_spelled_in_any_way() {
    let explanation = of_weights(" A = 0.6, B=1/4,C=10%, D=.05, unused=0,");
    assert_eq!(
        (
            explanation.average_length,
            explanation.huffman_bits.to_f64()
        ),
        (1.55, 1.55)
    );
    assert_eq!(explanation.symbols.len(), 4);
    assert!(explanation.formats.is_empty());
}

#[test]
fn a_tiny_probability_is_not_shown_as_zero() {
    let shown: Vec<_> = of_weights("A=1/3,B=0.0000012")
        .symbols
        .iter()
        .map(|row| row.weight.to_string())
        .collect();
    assert_eq!(shown, ["0.3333", "0.0000012"]);
}

#[test]
fn weights_named_for_bytes_explain_like_their_text() {
    assert_eq!(
        of_weights("b=3,a=3,space=2,c=1").to_string(),
        of_text("ab ab cab").to_string()
    );
}

#[test]
fn bad_weights_are_named() {
    let many: String = (0..257).map(|name| format!("s{name}=1,")).collect();
    let cases = [
        ("60,25", WeightsError::BadItem("60".into())),
        ("A=6;B=2", WeightsError::BadItem("A=6;B=2".into())),
        ("A=6 B=2", WeightsError::BadItem("A=6 B=2".into())),
        ("A=0,6,B=0,4", WeightsError::BadItem("6".into())),
        ("=3", WeightsError::BadItem("=3".into())),
        ("\x1b=3", WeightsError::BadItem("\x1b=3".into())),
        ("A=-1", WeightsError::BadWeight("-1".into())),
        ("A=NaN", WeightsError::BadWeight("NaN".into())),
        ("A=1/0", WeightsError::BadWeight("1/0".into())),
        ("A=", WeightsError::BadWeight(String::new())),
        ("A=1,A=2", WeightsError::RepeatedName("A".into())),
        ("A=0", WeightsError::SymbolCount),
        (&many, WeightsError::SymbolCount),
        ("A=9999999999999999999,B=0.1", WeightsError::TooPrecise),
    ];
    for (list, expected) in cases {
        assert_eq!(list.parse::<Weights>().unwrap_err(), expected);
    }
}

#[test]
fn fewer_than_two_symbols() {
    let lone = of_text("aaa");
    assert_eq!(
        whole([lone.huffman_bits, lone.shannon_fano_bits, lone.fixed_bits]),
        [3, 3, 3]
    );
    assert_eq!(lone.entropy.to_string(), "0");
    let empty = of_text("");
    assert_eq!(
        (whole([empty.huffman_bits]), empty.average_length),
        ([0], 0.0)
    );
    assert!(empty.to_string().starts_with("The input is empty"));
    assert_eq!(empty.steps(), "");
}

#[test]
fn each_format_has_its_header_cost() {
    let formats = of_text("ABRACADABRA!").formats;
    let headers: Vec<_> = formats.iter().map(|(_, size)| size.header_bits).collect();
    assert_eq!(
        headers,
        [8, 8, 0, 5 + 6 * 9 + 32, 32 + 6 + 7 * 10, 32 + 256 * 32]
    );
    assert_eq!(
        (formats[3].0, formats[3].1.total_bytes()),
        (Format::Algs4, 15)
    );
    assert!(
        of_text(&"ab".repeat(50))
            .to_string()
            .contains("yes, saves 76 bytes")
    );
}

#[test]
fn steps_name_a_large_tree_by_its_step() {
    let steps = of_weights("a=1,b=1,c=2,d=4,e=8,f=16,g=32,h=64,i=128,j=999").steps();
    assert!(
        steps.ends_with("Step 9: merge [tree of step 8]:256 and j:999\n  [tree of step 9]:1255\n")
    );
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn the_codes_rank_as_theory_says(weights in vec(1..500_u32, 2..40)) {
        let list: String = weights.iter().enumerate().map(|(name, weight)| format!("s{name}={weight},")).collect();
        let heap = of_weights(&list);
        let linear = Explanation::with_two_queues(list.parse().unwrap());
        let [huffman, two_queues, fano, fixed] =
            whole([heap.huffman_bits, linear.huffman_bits, heap.shannon_fano_bits, heap.fixed_bits]);
        prop_assert!(huffman == two_queues && huffman <= fano && huffman <= fixed);
        prop_assert!(heap.entropy <= heap.average_length + 1e-9 && heap.average_length < heap.entropy + 1.0);
    }
}
