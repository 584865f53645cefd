//! The only ways in which text enters a page. Each of them escapes it.

use minijinja::value::Value;
use minijinja::{Environment, Error, ErrorKind};

use crate::model::Points;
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
    templates.add_filter("drawings", super::trees::drawings);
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
