//! Draws a tree as SVG. It draws in `currentColor`, so it suits light and dark pages.

use unicode_width::UnicodeWidthStr;

use super::figure::{Captions, Figure};
use super::layout::Layout;
use crate::symbol::symbol_label;
use crate::tree::Node;

const MARGIN: f64 = 14.0;
const LABEL_SIZE: f64 = 18.0;
const SMALL_SIZE: f64 = 14.0;
/// With more leaves than this, paths written below them would crowd the picture.
const MAX_LEAVES_WITH_PATHS: usize = 16;

/// A tree without weights, on no background.
pub(crate) fn inline_svg(root: &Node, marked: &[u16]) -> String {
    let captions = Captions {
        label: &symbol_label,
        weight: &|_| None,
        marked,
    };
    draw(&Figure::new(root, &captions), false)
}

/// A picture on its own white card, since an image cannot see the colour of its page.
pub(crate) fn slide_svg(figure: &Figure) -> String {
    draw(figure, true)
}

fn draw(figure: &Figure, on_card: bool) -> String {
    let leaves = figure.leaves();
    let mut canvas = Canvas {
        shows_paths: leaves.len() <= MAX_LEAVES_WITH_PATHS,
        row_height: 0.0,
        shapes: String::new(),
        words: String::new(),
    };
    let layout = Layout::new(figure, &|node| canvas.room_for(node));
    let (left, right) = layout.reach();
    let width = (right - left + 2.0 * MARGIN).ceil();
    let rows = leaves
        .iter()
        .map(|leaf| leaf.path.len())
        .fold(1, usize::max) as f64;
    // Wide trees get taller rows, so that the picture is closer to the shape of a slide.
    let least = if on_card { 66.0 } else { 48.0 };
    canvas.row_height = (width * 0.5 / rows).clamp(least, 2.0 * least).round();
    let top = MARGIN + half_size(figure).1;
    let lowest = leaves.iter().map(|leaf| {
        leaf.path.len() as f64 * canvas.row_height + half_size(leaf).1 + canvas.room_below(leaf)
    });
    let height = (top + lowest.fold(half_size(figure).1, f64::max) + MARGIN).ceil();
    canvas.subtree(&layout, MARGIN - left, top);

    let (colour, card) = match on_card {
        true => (
            r##" color="#14213d""##,
            "<rect width=\"100%\" height=\"100%\" rx=\"10\" fill=\"#fff\"/>\n",
        ),
        false => ("", ""),
    };
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img"{colour}>
<title>{title}</title>
{card}<g fill="currentColor" fill-opacity="0.1" stroke="currentColor" stroke-width="1.4">
{shapes}</g>
<g fill="currentColor" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" text-anchor="middle">
{words}</g>
</svg>
"#,
        title = escape(&description(&leaves)),
        shapes = canvas.shapes,
        words = canvas.words,
    )
}

/// The picture in words, for a screen reader.
fn description(leaves: &[&Figure]) -> String {
    let describe = |leaf: &&Figure| {
        let label = leaf.label.as_deref().unwrap_or_default();
        let mark = if leaf.marked { " (marked)" } else { "" };
        format!("{label} is {}{mark}", leaf.path)
    };
    match leaves {
        [] => "An empty code tree".into(),
        _ => format!(
            "Code tree: {}",
            leaves.iter().map(describe).collect::<Vec<_>>().join(", ")
        ),
    }
}

struct Canvas {
    shows_paths: bool,
    row_height: f64,
    shapes: String,
    words: String,
}

impl Canvas {
    /// The width of a node and of what is written below it.
    fn room_for(&self, node: &Figure) -> f64 {
        let has_path = self.shows_paths && node.label.is_some();
        let path = if has_path {
            text_width(&node.path, SMALL_SIZE)
        } else {
            0.0
        };
        path.max(2.0 * half_size(node).0)
    }

    fn room_below(&self, leaf: &Figure) -> f64 {
        let path = if self.shows_paths { 18.0 } else { 0.0 };
        path + if leaf.marked { 13.0 } else { 0.0 }
    }

    fn subtree(&mut self, layout: &Layout, x: f64, y: f64) {
        match &layout.node.label {
            Some(label) => self.leaf(layout.node, label, x, y),
            None => self.branch(layout.node, x, y),
        }
        for (offset, child) in &layout.children {
            let (child_x, child_y) = (x + offset, y + self.row_height);
            let from = (x, y + half_size(layout.node).1);
            self.edge(
                from,
                (child_x, child_y - half_size(child.node).1),
                child.node.bit(),
            );
            self.subtree(child, child_x, child_y);
        }
    }

    fn edge(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), bit: &str) {
        self.shapes += &format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\"/>\n");
        // The bit is written near the middle of the edge, on its upper side.
        let (dx, dy) = (x2 - x1, y2 - y1);
        let away = 9.0 * dx.signum() / dx.hypot(dy);
        self.text(
            x1 + 0.55 * dx + dy * away,
            y1 + 0.55 * dy - dx * away,
            SMALL_SIZE,
            bit,
        );
    }

    fn branch(&mut self, node: &Figure, x: f64, y: f64) {
        let fill = if node.weight.is_some() { 0 } else { 1 };
        self.rectangle(
            node,
            x,
            y,
            half_size(node).1,
            &format!(" fill-opacity=\"{fill}\""),
        );
        if let Some(weight) = &node.weight {
            self.text(x, y, SMALL_SIZE, weight);
        }
    }

    fn leaf(&mut self, node: &Figure, label: &str, x: f64, y: f64) {
        let outline = if node.marked {
            " stroke-width=\"4\""
        } else {
            ""
        };
        self.rectangle(node, x, y, 4.0, outline);
        match &node.weight {
            Some(weight) => {
                self.text(x, y - 9.0, LABEL_SIZE, label);
                self.text(x, y + 12.0, SMALL_SIZE, weight);
            }
            None => self.text(x, y, LABEL_SIZE, label),
        }
        let bottom = y + half_size(node).1;
        if self.shows_paths {
            self.text(x, bottom + 12.0, SMALL_SIZE, &node.path);
        }
        if node.marked {
            let base = bottom + self.room_below(node) + 1.0;
            self.shapes +=
                &format!("<path d=\"M{x:.1} {base:.1}h6l-6-9-6 9z\" fill-opacity=\"1\"/>\n");
        }
    }

    fn rectangle(&mut self, node: &Figure, x: f64, y: f64, radius: f64, attributes: &str) {
        let (half_width, half_height) = half_size(node);
        self.shapes += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{}\" rx=\"{radius}\"{attributes}/>\n",
            x - half_width,
            y - half_height,
            2.0 * half_width,
            2.0 * half_height,
        );
    }

    /// Centres the text with an offset, since slide programs ignore `dominant-baseline`.
    fn text(&mut self, x: f64, y: f64, size: f64, text: &str) {
        let (baseline, text) = (y + 0.35 * size, escape(text));
        self.words +=
            &format!("<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size}\">{text}</text>\n");
    }
}

/// Half the width and half the height of a node's shape.
fn half_size(node: &Figure) -> (f64, f64) {
    let half_width = |text: &Option<String>, size| {
        (text_width(text.as_deref().unwrap_or_default(), size) / 2.0 + 6.0).max(14.0)
    };
    let half_width = half_width(&node.label, LABEL_SIZE).max(half_width(&node.weight, SMALL_SIZE));
    match (&node.label, &node.weight) {
        (None, None) => (3.5, 3.5),
        (Some(_), Some(_)) => (half_width, 23.0),
        _ => (half_width, 14.0),
    }
}

fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * 0.6 * size
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
