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

#[allow(missing_docs, reason = "documented where `polywire` re-exports it, so that its links resolve")]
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
