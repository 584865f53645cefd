//! The SVG pictures.

use huffman::{Explanation, HuffmanCode, Weights, count};

use super::samples::{code, deepest_code, text};

fn attribute(tag: &str, name: &str) -> f64 {
    let value = tag.split_once(&format!(" {name}=\"")).unwrap().1;
    value.split_once('"').unwrap().0.parse().unwrap()
}

#[test]
fn the_handouts_picture_is_current() {
    let picture = Explanation::new(Weights::from_counts(&count(b"aba ab cabbb"))).to_svg();
    assert!(
        picture == include_str!("../../../specs/tree.svg"),
        "run: cargo run -p huffman -- explain --text 'aba ab cabbb' --svg specs/tree.svg --force"
    );
}

#[test]
fn nodes_neither_overlap_nor_leave_the_picture() {
    for symbols in [1, 5, 70, 256] {
        let svg =
            Explanation::new(Weights::from_counts(&count(&text(1, 20_000, symbols, 4)))).to_svg();
        let (width, height) = (attribute(&svg, "width"), attribute(&svg, "height"));
        let nodes: Vec<_> = (svg.lines().filter(|line| line.starts_with("<rect x")))
            .map(|tag| ["x", "y", "width", "height"].map(|name| attribute(tag, name)))
            .map(|[x, y, width, height]| [x, y, x + width, y + height])
            .collect();
        assert_eq!(nodes.len(), (2 * symbols - 1).max(2));
        for (index, a) in nodes.iter().enumerate() {
            assert!(a[0] > 0.0 && a[1] > 0.0 && a[2] < width && a[3] < height);
            assert!(
                nodes[..index]
                    .iter()
                    .all(|b| a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1])
            );
        }
    }
}

#[test]
fn names_stay_text() {
    let svg = Explanation::new("<script>=1,a&b=2".parse().unwrap()).to_svg();
    assert!(
        svg.contains(">&lt;script&gt;<") && svg.contains(">a&amp;b<") && !svg.contains("<script")
    );
}

#[test]
fn an_inline_tree_marks_by_shape_and_has_no_colour_of_its_own() {
    let code = code("97 0 98 10 99 11");
    let svg = code.to_svg(&[98, 99, 120]);
    assert_eq!(svg.matches("stroke-width=\"4\"").count(), 2);
    assert!(svg.contains("a is 0, b is 10 (marked), c is 11 (marked)"));
    assert!(!svg.contains('#') && !code.to_svg(&[]).contains("marked"));
}

#[test]
fn odd_codes_can_be_drawn() {
    for code in [
        HuffmanCode::from_counts(&[0; 256]),
        code("97  "),
        code("97 101"),
        deepest_code(),
    ] {
        let svg = code.to_svg(&[97]);
        assert_eq!(svg.matches("font-size=\"18\"").count(), code.paths().len());
        assert!(attribute(&svg, "width") > 0.0 && !svg.contains("NaN"));
    }
}
