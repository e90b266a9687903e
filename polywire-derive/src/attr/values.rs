//! The kinds of value that attributes take.

use std::ops::RangeInclusive;

use darling::FromMeta;
use proc_macro2::Span;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, ExprRange, Lit, LitStr, Meta, RangeLimits, Token, WherePredicate};

use super::{evaluate, id_of_name};

/// The value of `key = value`, exactly as written.
pub struct Keyed<T>(pub T);

impl<T: Parse> FromMeta for Keyed<T> {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let Meta::NameValue(pair) = meta else {
            return Err(wrong_form(meta, meta));
        };
        syn::parse2(pair.value.to_token_stream()).map(Self).map_err(|_| wrong_form(meta, &pair.value))
    }
}

fn wrong_form(meta: &Meta, culprit: &dyn ToTokens) -> darling::Error {
    let example = match meta.path().to_token_stream().to_string().as_str() {
        "id" => "`id = 3`",
        "alias" => "`alias = \"order\"`",
        "name" => "`name = \"Total\"`",
        "bound" => "`bound = \"T: Polywire\"`, with the predicates of a `where` clause in quotes",
        "via" => "`via = Surrogate`, with a type and no quotes",
        "with" => "`with = Adapter`, with a type and no quotes",
        "crate" => "`crate = path::to::polywire`, with no quotes",
        "validate" => "`validate = path::to::function`",
        "reserved" => "`reserved(2, 5..=7)`",
        _ => "`default` or `default = expression`",
    };
    syn::Error::new_spanned(culprit, format!("expected the form {example}")).into()
}

/// An id as written. The valid range depends on what it numbers, so `check::ids` tests that.
#[derive(Clone, Copy)]
pub struct Id {
    pub value: i128,
    pub span: Span,
}

impl FromMeta for Id {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let Keyed(expr) = Keyed::<Expr>::from_meta(meta)?;
        Ok(Self { value: integer(&expr)?, span: expr.span() })
    }
}

pub(super) fn integer(expr: &Expr) -> syn::Result<i128> {
    evaluate(expr).ok_or_else(|| {
        let message = "an id must be an integer literal, or arithmetic on such; write the number";
        syn::Error::new_spanned(expr, message)
    })
}

/// `reserved(2, 5..=7, "fax")`.
#[derive(Clone)]
pub struct Reserved(Vec<RangeInclusive<i128>>, Vec<LitStr>);

impl Reserved {
    pub fn of(ids: impl Iterator<Item = Id>) -> Self {
        Self(ids.map(|id| id.value..=id.value).collect(), Vec::new())
    }

    /// The entries that were given as names.
    pub fn names(&self) -> &[LitStr] {
        &self.1
    }

    /// The first id from `id` on that is in none of the lists.
    pub fn next_free(lists: &[Self], mut id: i128) -> i128 {
        while let Some(range) = lists.iter().flat_map(|list| &list.0).find(|range| range.contains(&id)) {
            let Some(next) = range.end().checked_add(1) else { break };
            id = next;
        }
        id
    }

    pub fn contains(&self, id: i128) -> bool {
        self.0.iter().any(|range| range.contains(&id))
    }

    /// Each range's first and last id.
    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32)> {
        // `reserved_range` has checked that both ends fit.
        self.0.iter().map(|range| (*range.start() as u32, *range.end() as u32))
    }
}

impl FromMeta for Reserved {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let Meta::List(list) = meta else {
            return Err(wrong_form(meta, meta));
        };
        let entries = list.parse_args_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
        let mut errors = darling::Error::accumulator();
        let ranges =
            entries.iter().filter_map(|entry| errors.handle(reserved_range(entry).map_err(Into::into))).collect();
        errors.finish_with(Self(ranges, entries.iter().filter_map(name_in).collect()))
    }
}

fn name_in(entry: &Expr) -> Option<LitStr> {
    match entry {
        Expr::Group(group) => name_in(&group.expr),
        Expr::Lit(ExprLit { lit: Lit::Str(name), .. }) => Some(name.clone()),
        _ => None,
    }
}

fn reserved_range(entry: &Expr) -> syn::Result<RangeInclusive<i128>> {
    const MAX: i128 = u32::MAX as i128;
    let (first, last) = match entry {
        Expr::Group(group) => return reserved_range(&group.expr),
        Expr::Range(ExprRange { start, limits, end, .. }) => {
            let first = start.as_deref().map_or(Ok(0), integer)?;
            let last = match (end, limits) {
                (None, _) => MAX,
                (Some(end), RangeLimits::Closed(_)) => integer(end)?,
                (Some(end), RangeLimits::HalfOpen(_)) => integer(end)?.saturating_sub(1),
            };
            (first, last)
        }
        Expr::Lit(ExprLit { lit: Lit::Str(name), .. }) => {
            let id = id_of_name(&name.value()).into();
            (id, id)
        }
        single => integer(single).map(|id| (id, id))?,
    };
    let problem = if first > last {
        "this range reserves nothing; write `lowest..=highest`"
    } else if first < 0 || last > MAX {
        "reserved id out of range; use 0 to 4294967295"
    } else {
        return Ok(first..=last);
    };
    Err(syn::Error::new_spanned(entry, problem))
}

/// A field's `default` or `default = expr`.
pub enum DefaultValue {
    Trait,
    Expr(Box<Expr>),
}

impl FromMeta for DefaultValue {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        match meta {
            Meta::Path(_) => Ok(Self::Trait),
            _ => Keyed::from_meta(meta).map(|Keyed(expr)| Self::Expr(expr)),
        }
    }
}

/// The predicates inside `bound = "..."`.
pub struct Bound(pub Punctuated<WherePredicate, Token![,]>);

impl Parse for Bound {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.parse::<LitStr>()?.parse_with(Punctuated::parse_terminated).map(Self)
    }
}
