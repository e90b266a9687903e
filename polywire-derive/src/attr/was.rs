//! `was(2, from = String, convert = parse)`.

use darling::FromMeta;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Expr, Ident, LitStr, Meta, Token, Type};

use super::{Id, id_of_name, values::integer};

const FORM: &str = "expected the form `was(2, from = OldType, convert = function)`, with the old id or name first";

/// A field of an earlier version, to read where the current one is absent.
pub struct Was {
    pub id: Id,
    /// The old name: the one that the id is the hash of, or else that of `name = "..."`.
    pub name: Option<LitStr>,
    pub is_hashed: bool,
    pub from: Option<Type>,
    pub convert: Option<Expr>,
}

impl FromMeta for Was {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        match meta {
            Meta::List(list) if !list.tokens.is_empty() => Ok(list.parse_args()?),
            _ => Err(syn::Error::new_spanned(meta, FORM).into()),
        }
    }
}

impl Parse for Was {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Ident) && input.peek2(Token![=]) {
            return Err(input.error(FORM));
        }
        let name: Option<LitStr> = input.parse()?;
        let id = match &name {
            Some(name) => Id { value: id_of_name(&name.value()).into(), span: name.span() },
            None => {
                let expr: Expr = input.parse()?;
                Id { value: integer(&expr)?, span: expr.span() }
            }
        };
        let mut was = Self { id, is_hashed: name.is_some(), name, from: None, convert: None };
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if input.is_empty() {
                break;
            }
            let key = input.call(Ident::parse_any)?;
            let is_repeated = match key.to_string().as_str() {
                "from" => was.from.replace(value(input, "`from = OldType`, with no quotes")?).is_some(),
                "convert" => {
                    was.convert.replace(unquoted(input, "`convert = path::to::function`, with no quotes")?).is_some()
                }
                "name" => was.name.replace(value(input, "`name = \"old_name\"`")?).is_some(),
                _ => {
                    let message = format!("unknown attribute `{key}` in `was`; it takes `from`, `convert` and `name`");
                    return Err(syn::Error::new(key.span(), message));
                }
            };
            if is_repeated {
                return Err(syn::Error::new(key.span(), format!("`{key}` is given twice; remove one")));
            }
        }
        Ok(was)
    }
}

/// Parses `= value`.
fn value<T: Parse>(input: ParseStream, form: &str) -> syn::Result<T> {
    let parsed = input.parse::<Token![=]>().and_then(|_| input.parse());
    parsed.map_err(|error| syn::Error::new(error.span(), format!("expected the form {form}")))
}

/// Parses `= expression`. serde takes its functions in quotes, so that slip gets an error of its own.
fn unquoted(input: ParseStream, form: &str) -> syn::Result<Expr> {
    match value(input, form)? {
        Expr::Lit(literal) => Err(syn::Error::new_spanned(literal, format!("expected the form {form}"))),
        expr => Ok(expr),
    }
}
