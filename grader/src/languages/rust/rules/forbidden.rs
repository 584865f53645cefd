//! Finds the uses of a word in the rubric's `forbid`.

use proc_macro2::Span;
use syn::{Expr, Item};

use super::facts::{Facts, Names, SourcePlace};

pub fn uses(word: &str, facts: &Facts) -> Vec<SourcePlace> {
    let keyword = match word {
        "lambda" | "lambdas" | "closures" => "closure",
        _ => word.trim_end_matches('!'),
    };
    let keywords = facts.keywords.iter().filter(|(own, _)| *own == keyword);
    let mut places = Vec::from_iter(keywords.map(|&(_, place)| place));
    // With some code unread, any name might be the student's own.
    if facts.is_incomplete {
        return places;
    }

    let name = word.trim_end_matches("()").trim_end_matches('!');
    let wanted = Vec::from_iter(name.trim_start_matches('.').split("::"));
    let holds_it = |path: &Names| {
        let is_it = |part: &[String]| part == wanted && !facts.is_own(&part[0], path);
        path.windows(wanted.len()).any(is_it)
    };
    let paths = facts.paths.iter();
    let paths = paths.filter(|(path, _)| facts.meanings(path).iter().all(holds_it));
    places.extend(paths.map(|&(_, place)| place));

    // The type before the dot is not known, so only a bare name can match a method.
    if let [method] = wanted[..]
        && !facts.declared.contains(method)
        && !facts.unparsed.contains("fn")
    {
        let calls = facts.method_calls.iter().filter(|(name, _)| name == method);
        places.extend(calls.map(|&(_, place)| place));
    }
    places
}

pub fn keyword_of_expression(expression: &Expr) -> Option<(&'static str, Span)> {
    Some(match expression {
        Expr::Break(one) => ("break", one.break_token.span),
        Expr::Cast(one) => ("as", one.as_token.span),
        Expr::Closure(one) => ("closure", one.or1_token.span),
        Expr::Continue(one) => ("continue", one.continue_token.span),
        Expr::ForLoop(one) => ("for", one.for_token.span),
        Expr::If(one) => ("if", one.if_token.span),
        Expr::Loop(one) => ("loop", one.loop_token.span),
        Expr::Match(one) => ("match", one.match_token.span),
        Expr::Return(one) => ("return", one.return_token.span),
        Expr::Unsafe(one) => ("unsafe", one.unsafe_token.span),
        Expr::While(one) => ("while", one.while_token.span),
        _ => return None,
    })
}

pub fn keyword_of_item(item: &Item) -> Option<(&'static str, Span)> {
    Some(match item {
        Item::Enum(one) => ("enum", one.enum_token.span),
        Item::ForeignMod(one) => ("unsafe", one.unsafety?.span),
        Item::Impl(one) => ("unsafe", one.unsafety?.span),
        Item::Static(one) => ("static", one.static_token.span),
        Item::Trait(one) => ("unsafe", one.unsafety?.span),
        _ => return None,
    })
}
