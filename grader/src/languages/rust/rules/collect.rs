//! Parses a crate's files, and walks their syntax trees once to collect the [`Facts`].

use std::collections::HashSet;
use std::mem;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ImplItem, Item, Meta, Stmt, Type, UseTree, Visibility};

use super::facts::{Call, Facts, Field, Function, Names, OwnType, Receiver, SourcePlace};
use super::facts::{name_of, names_of};
use super::forbidden;
use super::gaps::Gaps;
use crate::model::SourceFile;

pub fn facts(sources: &[SourceFile]) -> Facts {
    let mut collector = Collector::default();
    for (index, source) in sources.iter().enumerate() {
        if !source.path.ends_with(".rs") {
            continue;
        }
        let parse = |tokens: TokenStream| Some((syn::parse2(tokens.clone()).ok()?, tokens));
        match source.text.parse().ok().and_then(parse) {
            Some((file, tokens)) => {
                (collector.source, collector.gaps) = (index, Gaps::new(&source.text, tokens));
                let syn::File { attrs, .. } = &file;
                collector.unless_test(attrs, |this| this.visit_file(&file));
            }
            None => collector.facts.is_incomplete = true,
        }
    }
    let is_named = |source: &SourceFile| {
        let path = source.path.strip_suffix("/mod.rs").unwrap_or(&source.path);
        collector.module_files.contains(stem(path))
    };
    let others = sources.iter().skip(1).map(is_named);
    Facts {
        is_in_crate: [true].into_iter().chain(others).collect(),
        ..collector.facts
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.strip_suffix(".rs").unwrap_or(name)
}

#[derive(Default)]
struct Collector<'a> {
    facts: Facts,
    /// The stems of the files that a `mod` certainly names.
    module_files: HashSet<String>,
    source: usize,
    gaps: Gaps<'a>,
    is_conditional: bool,
    /// The type and the trait of the `impl` that we are in.
    owner: (Option<String>, Option<String>),
    /// Those of the function that we are in, so far.
    calls: Vec<Call>,
}

impl Collector<'_> {
    fn place(&self, span: Span) -> SourcePlace {
        SourcePlace {
            source: self.source,
            line: span.start().line,
            is_conditional: self.is_conditional,
        }
    }

    /// Calls `inside` for the code that has `attributes`, unless that is only for tests.
    fn unless_test(&mut self, attributes: &[Attribute], inside: impl FnOnce(&mut Self)) {
        let is_cfg = |attribute: &Attribute| attribute.path().is_ident("cfg");
        let is_test = |attribute: &Attribute| match &attribute.meta {
            Meta::List(list) => is_cfg(attribute) && list.tokens.to_string() == "test",
            other => other.path().is_ident("test"),
        };
        if !attributes.iter().any(is_test) {
            let outer = self.is_conditional;
            self.is_conditional |= attributes.iter().any(is_cfg);
            inside(self);
            self.is_conditional = outer;
        }
    }

    fn keyword(&mut self, found: Option<(&'static str, Span)>) {
        let found = found.map(|(word, span)| (word, self.place(span)));
        self.facts.keywords.extend(found);
    }

    fn add_type<'t>(
        &mut self,
        ident: &syn::Ident,
        lists: impl IntoIterator<Item = &'t syn::Fields>,
    ) {
        let mut fields = Vec::new();
        for (number, field) in lists.into_iter().flat_map(|list| list.iter().enumerate()) {
            self.unless_test(&field.attrs, |this| {
                fields.push(Field {
                    name: field.ident.as_ref().map_or(number.to_string(), name_of),
                    of_type: field.ty.clone(),
                    is_public: match &field.vis {
                        Visibility::Public(_) => true,
                        Visibility::Restricted(within) => !within.path.is_ident("self"),
                        Visibility::Inherited => false,
                    },
                    place: this.place(field.ident.as_ref().map_or(field.ty.span(), |i| i.span())),
                });
            });
        }
        let (name, place) = (name_of(ident), self.place(ident.span()));
        self.facts.types.push(OwnType {
            name,
            fields,
            is_alias: false,
            place,
        });
    }

    fn add_alias(&mut self, alias: &syn::ItemType) {
        let place = self.place(alias.ident.span());
        let target = Field {
            name: String::new(),
            of_type: (*alias.ty).clone(),
            is_public: false,
            place,
        };
        self.facts.types.push(OwnType {
            name: name_of(&alias.ident),
            fields: vec![target],
            is_alias: true,
            place,
        });
    }

    /// `whole` begins at the function's first attribute.
    fn add_function(
        &mut self,
        whole: Span,
        attributes: &[Attribute],
        signature: &syn::Signature,
        body: &syn::Block,
    ) {
        let brace = body.brace_token.span.open().byte_range();
        let is_doc = |attribute: &Attribute| attribute.path().is_ident("doc");
        let has_comment = attributes.iter().any(is_doc)
            || self.gaps.has_comment(whole.byte_range().start, brace.end);
        // A function inside this one belongs to no `impl`.
        let (owner, outer_calls) = (mem::take(&mut self.owner), mem::take(&mut self.calls));
        self.visit_signature(signature);
        self.visit_block(body);
        self.facts.declared.insert(name_of(&signature.ident));
        self.facts.functions.push(Function {
            name: name_of(&signature.ident),
            owner: owner.0.clone(),
            of_trait: owner.1.clone(),
            parameters: signature.inputs.len(),
            has_comment,
            calls: mem::replace(&mut self.calls, outer_calls),
            place: self.place(signature.ident.span()),
        });
        self.owner = owner;
    }

    fn add_import(&mut self, start: &[String], tree: &UseTree) {
        let longer = |ident| [start, &[name_of(ident)]].concat();
        let (mut path, alias): (Names, _) = match tree {
            UseTree::Path(step) => return self.add_import(&longer(&step.ident), &step.tree),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|t| self.add_import(start, t));
            }
            UseTree::Glob(_) => return,
            UseTree::Name(plain) => (longer(&plain.ident), None),
            UseTree::Rename(renamed) => (longer(&renamed.ident), Some(name_of(&renamed.rename))),
        };
        path.pop_if(|last| last == "self");
        if let Some(last) = path.last() {
            let name = alias.unwrap_or(last.clone());
            self.facts.imports.entry(name).or_default().push(path);
        }
    }

    fn add_module_file(&mut self, module: &syn::ItemMod) {
        let path = module
            .attrs
            .iter()
            .find_map(|attribute| match &attribute.meta {
                Meta::NameValue(pair) if pair.path.is_ident("path") => match &pair.value {
                    Expr::Lit(syn::ExprLit {
                        lit: syn::Lit::Str(path),
                        ..
                    }) => Some(path.value()),
                    _ => None,
                },
                _ => None,
            });
        if module.content.is_none() && !self.is_conditional {
            let path = path.unwrap_or(name_of(&module.ident));
            self.module_files
                .insert(stem(path.trim_end_matches("/mod.rs")).into());
        }
    }

    fn add_unparsed(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.add_unparsed(group.stream()),
                TokenTree::Ident(ident) => drop(self.facts.unparsed.insert(name_of(&ident))),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn add_item(&mut self, item: &Item) {
        self.keyword(forbidden::keyword_of_item(item));
        let outer = mem::take(&mut self.owner);
        match item {
            Item::Fn(f) => self.add_function(item.span(), &f.attrs, &f.sig, &f.block),
            Item::Use(import) => self.add_import(&[], &import.tree),
            Item::Struct(own) => self.add_type(&own.ident, [&own.fields]),
            Item::Enum(own) => self.add_type(&own.ident, own.variants.iter().map(|v| &v.fields)),
            Item::Union(own) => self.add_type(&own.ident, [&own.fields.clone().into()]),
            Item::Type(alias) => self.add_alias(alias),
            Item::Mod(module) => self.add_module_file(module),
            Item::Trait(own) => {
                self.facts.traits.insert(name_of(&own.ident));
                self.owner.0 = Some(name_of(&own.ident));
            }
            Item::Impl(block) => {
                let of_type = match &*block.self_ty {
                    Type::Path(named) => names_of(&named.path).pop(),
                    _ => None,
                };
                let of_trait = block
                    .trait_
                    .as_ref()
                    .and_then(|(_, path, _)| names_of(path).pop());
                self.owner = (Some(of_type.unwrap_or_default()), of_trait);
            }
            _ => {}
        }
        if !matches!(item, Item::Fn(_) | Item::Use(_)) {
            visit::visit_item(self, item);
        }
        self.owner = outer;
    }
}

impl Visit<'_> for Collector<'_> {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, ident) = parts_of(item);
        self.unless_test(attributes, |this| {
            this.facts.declared.extend(ident.map(name_of));
            this.add_item(item);
        });
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        match item {
            ImplItem::Fn(f) => self.unless_test(&f.attrs, |this| {
                this.add_function(item.span(), &f.attrs, &f.sig, &f.block);
            }),
            ImplItem::Const(constant) => self.unless_test(&constant.attrs, |this| {
                this.facts.declared.insert(name_of(&constant.ident));
                visit::visit_impl_item(this, item);
            }),
            _ => visit::visit_impl_item(self, item),
        }
    }

    fn visit_trait_item_fn(&mut self, f: &syn::TraitItemFn) {
        self.facts.declared.insert(name_of(&f.sig.ident));
        match &f.default {
            Some(body) => self.add_function(f.span(), &f.attrs, &f.sig, body),
            None => self.visit_signature(&f.sig),
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        let attributes: &[_] = match statement {
            Stmt::Local(syn::Local { attrs, .. })
            | Stmt::Macro(syn::StmtMacro { attrs, .. })
            | Stmt::Expr(Expr::Block(syn::ExprBlock { attrs, .. }), _)
            | Stmt::Expr(Expr::Call(syn::ExprCall { attrs, .. }), _)
            | Stmt::Expr(Expr::MethodCall(syn::ExprMethodCall { attrs, .. }), _)
            | Stmt::Expr(Expr::ForLoop(syn::ExprForLoop { attrs, .. }), _)
            | Stmt::Expr(Expr::If(syn::ExprIf { attrs, .. }), _) => attrs,
            Stmt::Item(_) | Stmt::Expr(..) => &[],
        };
        self.unless_test(attributes, |this| visit::visit_stmt(this, statement));
    }

    fn visit_expr(&mut self, expression: &Expr) {
        self.keyword(forbidden::keyword_of_expression(expression));
        match expression {
            Expr::Path(named) => {
                // `<Node>::walk` may belong to any type, as `T::walk` may.
                let of_any_type = named.qself.iter().map(|_| "T".into());
                self.calls.push(Call::Path(
                    of_any_type.chain(names_of(&named.path)).collect(),
                ));
            }
            Expr::MethodCall(call) => {
                let (name, place) = (name_of(&call.method), self.place(call.method.span()));
                self.facts.method_calls.push((name.clone(), place));
                self.calls.push(Call::Method {
                    name,
                    arguments: call.args.len() + 1,
                    receiver: receiver(&call.receiver),
                });
            }
            _ => {}
        }
        visit::visit_expr(self, expression);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.keyword(signature.unsafety.map(|word| ("unsafe", word.span)));
        visit::visit_signature(self, signature);
    }

    fn visit_type_trait_object(&mut self, object: &syn::TypeTraitObject) {
        self.keyword(object.dyn_token.map(|word| ("dyn", word.span)));
        visit::visit_type_trait_object(self, object);
    }

    fn visit_variant(&mut self, variant: &syn::Variant) {
        self.facts.declared.insert(name_of(&variant.ident));
        visit::visit_variant(self, variant);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.facts.variables.insert(name_of(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if let Some(first) = path.segments.first() {
            let place = self.place(first.ident.span());
            self.facts.paths.push((names_of(path), place));
        }
        visit::visit_path(self, path);
    }

    /// The arguments of most macros, such as `write!` and `vec!`, read like an array's items.
    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        let array = TokenTree::from(Group::new(Delimiter::Bracket, call.tokens.clone()));
        let is_code = !call.path.is_ident("stringify") && !call.path.is_ident("macro_rules");
        self.facts.is_incomplete |= call.path.is_ident("include");
        match syn::parse2(array.into()) {
            Ok(arguments) if is_code => self.visit_expr(&arguments),
            _ => self.add_unparsed(call.tokens.clone()),
        }
    }

    fn visit_attribute(&mut self, _: &Attribute) {}

    fn visit_visibility(&mut self, _: &Visibility) {}
}

/// An item's attributes, and the name that it declares. A function's name is noted with it.
fn parts_of(item: &Item) -> (&[Attribute], Option<&syn::Ident>) {
    match item {
        Item::Const(syn::ItemConst { attrs, ident, .. })
        | Item::Enum(syn::ItemEnum { attrs, ident, .. })
        | Item::Mod(syn::ItemMod { attrs, ident, .. })
        | Item::Static(syn::ItemStatic { attrs, ident, .. })
        | Item::Struct(syn::ItemStruct { attrs, ident, .. })
        | Item::Trait(syn::ItemTrait { attrs, ident, .. })
        | Item::Type(syn::ItemType { attrs, ident, .. })
        | Item::Union(syn::ItemUnion { attrs, ident, .. }) => (attrs, Some(ident)),
        Item::Macro(syn::ItemMacro { attrs, ident, .. }) => (attrs, ident.as_ref()),
        Item::Fn(syn::ItemFn { attrs, .. })
        | Item::ForeignMod(syn::ItemForeignMod { attrs, .. })
        | Item::Impl(syn::ItemImpl { attrs, .. })
        | Item::Use(syn::ItemUse { attrs, .. }) => (attrs, None),
        _ => (&[], None),
    }
}

fn receiver(expression: &Expr) -> Receiver {
    match expression {
        Expr::Path(_) => Receiver::Variable,
        Expr::Field(access) => Receiver::Field(match &access.member {
            syn::Member::Named(ident) => name_of(ident),
            syn::Member::Unnamed(number) => number.index.to_string(),
        }),
        _ => Receiver::Other,
    }
}
