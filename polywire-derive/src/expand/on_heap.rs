//! A second way to read a struct, for when it is too large for the stack: each field is read into a
//! box, and the boxes are copied into one. The runtime chooses it by the type's size.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{GenericArgument, PathArguments, Type};

use super::gate::checked;
use super::{at, attempt, descriptor_of, local, read};
use crate::model::{Field, Fields, Role, bare, is_primitive, last_segment};

/// False if every field is spelled as a type known to be small, so that this second way need not be generated.
/// That only saves compile time: a struct wrongly taken for small is still read, within the stack limit.
pub fn may_be_large(fields: &Fields) -> bool {
    fields.all.iter().any(|field| field.role != Role::Unknown && !is_small(field.ty))
}

fn is_small(ty: &Type) -> bool {
    const SMALL: &str = "String Box Rc Arc Weak Vec VecDeque BTreeMap BTreeSet HashMap HashSet PhantomData";
    let Some(last) = last_segment(ty) else { return matches!(bare(ty), Type::Reference(_)) };
    match &last.arguments {
        PathArguments::AngleBracketed(arguments) if last.ident == "Option" => {
            matches!(arguments.args.first(), Some(GenericArgument::Type(inner)) if is_small(inner))
        }
        _ => is_primitive(ty) || SMALL.split(' ').any(|name| last.ident == name),
    }
}

/// A statement that reads one data field into a box in its local.
pub fn field(field: &Field) -> TokenStream {
    let (span, ty, descriptor, local) = (at(field.ty), checked(field.ty), descriptor_of(field), local(field));
    let or = |absent| quote_spanned!(span=> __p::OnHeap::into_box(__p::read_or::<__p::OnHeap<#ty>, _>(__io, #descriptor, #absent)));
    let call = if !read::is_read_as_declared(field) {
        let by_value = read::one(field);
        quote!(__p::guard_field::<#ty, _, _>(__io, |__io| { #by_value __p::Ok(__p::Box::<#ty>::new(#local)) }))
    } else if field.attrs.required.is_present() {
        or(quote!(__p::required))
    } else if field.attrs.default.is_some() {
        let default = boxed_default(field, &quote!(__state));
        or(quote!(|__state| #default.map(__p::OnHeap)))
    } else {
        read::decode_call(field, quote!(decode_field_on_heap(__io, #descriptor)))
    };
    let value = attempt(call);
    quote!(let #local = #value;)
}

/// A `Result<Box<_>>` of the field's default.
fn boxed_default(field: &Field, state: &TokenStream) -> TokenStream {
    let (ty, default) = (field.ty, read::default(field));
    quote!(__p::guard_state::<#ty, _>(#state, |_| __p::Ok(__p::Box::<#ty>::new(#default))))
}

/// A `Result<Box<Self>>` from the boxes in the fields' locals. `state` is the `&mut ReadState`.
pub fn construction(fields: &Fields, state: &TokenStream) -> TokenStream {
    let remaining = fields.all.iter().filter_map(|field| {
        let local = local(field);
        let value = match field.role {
            Role::Skipped => attempt(boxed_default(field, state)),
            Role::Data | Role::Base if field.attrs.was.is_empty() => return None,
            _ => quote!(__p::Box::new(#local)),
        };
        Some(quote!(let #local = #value;))
    });
    let (members, locals): (Vec<_>, Vec<_>) = fields.all.iter().map(|field| (&field.member, local(field))).unzip();
    // Why the generated `unsafe` is sound, even if an attribute macro changes the struct afterwards:
    // - Each offset and closure name the same field, and the closure fixes the type of its box.
    // - The pattern has no `..`, so it compiles only if these are all the fields.
    // - The block holds none of the user's expressions.
    quote!({
        #(#remaining)*
        let mut __value = __p::Assembly::<Self>::begin();
        __p::Result::<__p::Box<Self>>::Ok(unsafe {
            #(__value.set(__p::offset_of!(Self, #members), |__this| &raw mut __this.#members, #locals);)*
            __value.finish(|&Self { #(#members: _),* }| ())
        })
    })
}
