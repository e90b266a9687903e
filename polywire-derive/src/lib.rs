//! The derive macro of Polywire. Depend on `polywire` instead.

mod attr;
mod bounds;
mod check;
mod errors;
mod expand;
mod model;

use proc_macro::TokenStream;

use crate::errors::Errors;
use crate::model::Item;

/// Implements `Encode` and `Decode` for a struct or enum, in every format.
///
/// | Place | Attribute | Contents |
/// |---|---|---|
/// | type | `#[schema(...)]` | an id, `alias = "..."`, `reserved(...)`, `transparent`, `positional`, `record`, `polymorphic`, `omit_defaults`, `via = Type`, `validate = path`, `bound = "..."`, `crate = path` |
/// | variant | `#[schema(...)]` | an id, `default`, `other`, `reserved(...)` |
/// | field | `#[field(...)]` | an id, `base`, `sub`, `required`, `default`, `default = expr`, `skip`, `omit_none`, `with = Adapter`, `intern`, `dense`, `name = "..."`, `unknown` |
///
/// `#[polywire(...)]` takes the same contents in any of these places. An item that uses it leaves
/// `#[schema]` and `#[field]` to other derives. `docs/attributes.md` explains each attribute.
#[proc_macro_derive(Polywire, attributes(schema, field, polywire))]
pub fn derive(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let mut errors = Errors::default();
    let item = Item::new(&input, &mut errors);
    check::check(&item, &mut errors);
    if errors.is_empty() {
        return expand::codecs(&item).into();
    }
    let mut output = errors.into_compile_errors();
    output.extend(expand::stub(&item));
    output.into()
}
