//! The only ways in which text enters a page. Each of them escapes it.

use minijinja::value::{Value, ViaDeserialize};
use minijinja::{Environment, Error, ErrorKind};

use crate::model::{Leaf, Points, Trees};
use crate::text::{escape, words};

pub fn install(templates: &mut Environment) {
    templates.set_formatter(|out, _, value| {
        let written = match value.as_str() {
            Some(markup) if value.is_safe() => out.write_str(markup),
            Some(text) => out.write_str(&escape(text)),
            None => out.write_str(&escape(&value.to_string())),
        };
        written.map_err(|_| Error::from(ErrorKind::WriteFailure))
    });
    templates.add_filter("number", |exact: f64| Points::from(exact).to_string());
    templates.add_filter("points", |exact: f64| Points::from(exact).in_words());
    templates.add_filter("counted", words::count);
    templates.add_filter("turn", words::turn);
    templates.add_filter("link", |stem: &str| {
        format!("{}.html", stem.replace(' ', "%20"))
    });
    templates.add_filter("prose", prose);
    templates.add_filter("diff", diff);
    templates.add_filter("listing", listing);
    templates.add_filter("drawings", drawings);
}

/// Fit for an element, or for an attribute in double quotes.
fn escape(text: &str) -> String {
    let text = escape::block(text);
    if !text.contains(['&', '<', '>', '"']) {
        return text;
    }
    let text = text.replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

/// Sentences in which backticks mark code.
fn prose(text: &str) -> Value {
    let paired = text.matches('`').count().is_multiple_of(2);
    let escaped = escape(text);
    let pieces = escaped.split(|c| paired && c == '`');
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned(),
        _ => format!("<code>{piece}</code>"),
    };
    Value::from_safe_string(pieces.enumerate().map(piece).collect())
}

fn diff(text: &str) -> Value {
    let line = |line: &str| match line.chars().next() {
        Some('-') => format!("<span class=\"expected\">{line}\n</span>"),
        Some('+') => format!("<span class=\"actual\">{line}\n</span>"),
        _ => format!("<span>{line}\n</span>"),
    };
    Value::from_safe_string(escape(text).lines().map(line).collect())
}

/// Source code in which each line can be linked to.
fn listing(text: &str, file: usize) -> Value {
    let line = |(line, number)| format!("<span id=\"line-{file}-{number}\">{line}\n</span>");
    Value::from_safe_string(escape(text).lines().zip(1..).map(line).collect())
}

/// Both trees as SVG, or nothing if either is no tree.
fn drawings(trees: ViaDeserialize<Trees>) -> Vec<Value> {
    let expected = draw(&trees.expected, &trees.actual);
    let both = expected.zip(draw(&trees.actual, &trees.expected));
    both.map_or(Vec::new(), |(expected, actual)| vec![expected, actual])
}

/// Marks each leaf that `other` lacks or has elsewhere.
fn draw(leaves: &[Leaf], other: &[Leaf]) -> Option<Value> {
    let lines = |(byte, path): &Leaf| format!("{byte}\n{path}\n");
    let file: String = leaves.iter().map(lines).collect();
    let code = huffman::HuffmanCode::load(&mut file.as_bytes()).ok()?;
    let different = leaves.iter().filter(|leaf| !other.contains(leaf));
    let marked: Vec<u16> = different.map(|(byte, _)| u16::from(*byte)).collect();
    Some(Value::from_safe_string(code.to_svg(&marked)))
}
