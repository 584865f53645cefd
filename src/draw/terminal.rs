//! Draws a tree with box-drawing characters, one node a line.

use super::figure::Figure;

pub(crate) fn terminal_tree(figure: &Figure) -> String {
    let mut out = String::new();
    draw(figure, "", &mut out);
    out
}

fn draw(node: &Figure, indent: &str, out: &mut String) {
    let weight = node.weight.as_deref().unwrap_or_default();
    *out += &match &node.label {
        Some(label) => format!("{label} ({weight})\n"),
        None => format!("({weight})\n"),
    };
    for (index, child) in node.children.iter().enumerate() {
        let is_last = index + 1 == node.children.len();
        let (corner, rail) = if is_last {
            ('└', ' ')
        } else {
            ('├', '│')
        };
        *out += &format!("{indent} {corner}─{}─ ", child.bit());
        draw(child, &format!("{indent} {rail}    "), out);
    }
}
