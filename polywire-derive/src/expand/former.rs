//! Fields with `was`: each is read as an `Option`, as are its former fields, and one value is
//! chosen when the section has ended.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::gate::checked;
use super::{at, attempt, descriptor_of, descriptors, local, number, read, reuse};
use crate::attr::Was;
use crate::model::{Field, Fields};

/// A `Former` expression.
pub fn descriptor(field: &Field, was: &Was) -> TokenStream {
    let ty = was.from.as_ref().map_or_else(|| descriptors::described_type(field), checked);
    let (of, id) = (field.id.map(|id| Literal::i128_unsuffixed(id.value)), Literal::i128_unsuffixed(was.id.value));
    let (name, wire_name) = (field.name(), was.name.as_ref().map_or_else(|| field.wire_name(), syn::LitStr::value));
    let omit_none = was.from.is_none() && field.attrs.omit_none.is_present();
    let conversion = match (&was.convert, &was.from) {
        (Some(_), _) => quote!(Function),
        (None, Some(_)) => quote!(TryFrom),
        (None, None) => quote!(None),
    };
    quote! {
        __p::Former {
            of: #of,
            field: __p::Field { wire_name: #wire_name, omit_none: #omit_none, ..__p::Field::of(<#ty as __p::Describe>::SHAPE_FN, #id, 0, #name) },
            conversion: __p::Conversion::#conversion,
        }
    }
}

/// The statements that read a section's fields: those that go before `end_section`, and those after it.
/// `one` reads a field without `was`. With `over`, the others end up in the old value and not in their locals.
pub fn reads(
    fields: &Fields,
    section: usize,
    one: fn(&Field) -> TokenStream,
    over: bool,
) -> (TokenStream, TokenStream) {
    let (current, former) = (fields.section(section), fields.former(section));
    let (mut by_id, mut last) = (Vec::new(), TokenStream::new());
    for field in &current {
        let statement = if field.attrs.was.is_empty() {
            one(field)
        } else {
            let (local, descriptor) = (local(field), descriptor_of(field));
            let value = if over && read::is_read_as_declared(field) {
                let (ty, old) = (checked(field.ty), reuse::old(field));
                attempt(quote_spanned!(at(field.ty)=> __p::present_over::<#ty, _>(#old, __io, #descriptor)))
            } else {
                read_own_type(field, quote!(__p::Wanted::Current(#descriptor)))
            };
            quote!(let #local = #value;)
        };
        by_id.push((field.id.map(|id| id.value), statement));
    }
    for (index, &(field, was)) in former.iter().enumerate() {
        let (local, index) = (former_local(index), number(index));
        let [in_order, at_the_end] = [quote!(InOrder), quote!(Last)].map(|turn| {
            let wanted = quote!(__p::Wanted::#turn(&__section.former[#index]));
            match (&was.from, field.adapter.as_ref().map(checked)) {
                (Some(from), _) => {
                    let ty = checked(from);
                    attempt(quote_spanned!(at(from)=> __p::read_present::<#ty, _>(__io, #wanted)))
                }
                (None, Some(adapter)) if field.attrs.omit_none.is_present() => {
                    attempt(quote_spanned!(at(field.ty)=> __p::read_former_some_with::<#adapter, _, _>(__io, #wanted)))
                }
                (None, Some(adapter)) => {
                    attempt(quote_spanned!(at(field.ty)=> __p::read_former_with::<#adapter, _, _>(__io, #wanted)))
                }
                (None, None) => read_own_type(field, wanted),
            }
        });
        by_id.push((Some(was.id.value), quote!(let #local = #in_order;)));
        last.extend(quote!(let #local = match #local { __p::None => #at_the_end, __found => __found };));
    }
    by_id.sort_by_key(|&(id, _)| id);
    let choices = current.iter().filter(|field| !field.attrs.was.is_empty()).map(|field| choose(field, &former, over));
    (by_id.into_iter().map(|(_, statement)| statement).chain([last]).collect(), choices.collect())
}

/// Checks the stack before `body`, which reads the fields, since it holds old and new values at once.
pub fn guarded(fields: &Fields, body: TokenStream) -> TokenStream {
    let changed = fields.all.iter().filter(|field| !field.attrs.was.is_empty());
    let held = changed.flat_map(|field| field.attrs.was.iter().filter_map(|was| was.from.as_ref()).chain([field.ty]));
    let types: Vec<_> = held.map(checked).collect();
    if types.is_empty() {
        return body;
    }
    quote! {
        __p::guard_field::<(#(#types,)*), _, _>(__io, #[cfg_attr(not(debug_assertions), inline(always))] |__io| { #body })
    }
}

fn former_local(index: usize) -> Ident {
    format_ident!("__w{index}")
}

/// An `Option` of the field's type, read with the field's codec.
fn read_own_type(field: &Field, wanted: TokenStream) -> TokenStream {
    let (span, ty) = (at(field.ty), checked(field.ty));
    match (field.attrs.omit_none.is_present(), &field.adapter) {
        (true, Some(adapter)) => {
            let adapter = checked(adapter);
            attempt(quote_spanned!(span=> __p::read_present_some_with::<#adapter, _, _>(__io, #wanted)))
        }
        (true, None) if field.detached => {
            attempt(quote_spanned!(span=> __p::read_present_some_detached::<#ty, _>(__io, #wanted)))
        }
        (true, None) => attempt(quote_spanned!(span=> __p::read_present_some::<#ty, _>(__io, #wanted))),
        (false, _) => {
            let read_as = read::decoded_type(field);
            let value = attempt(quote_spanned!(span=> __p::read_present::<#read_as, _>(__io, #wanted)));
            if read::unwrap(field).is_some() { quote!(__p::Option::map(#value, |__value| __value.0)) } else { value }
        }
    }
}

/// A statement that settles the field's value: its own, or the first former one that is there.
fn choose(field: &Field, former: &[(&Field, &Was)], over: bool) -> TokenStream {
    let (local, descriptor) = (local(field), descriptor_of(field));
    let own = former.iter().enumerate().filter(|(_, (of, _))| of.position == field.position);
    let branches = own.map(|(index, (_, was))| {
        let (old, ty) = (former_local(index), checked(field.ty));
        let value = match (&was.convert, &was.from) {
            (Some(convert), _) => {
                attempt(quote_spanned!(at(convert)=> __p::convert_former::<_, #ty, _>(#descriptor, __old, #convert)))
            }
            (None, Some(from)) => {
                attempt(quote_spanned!(at(from)=> <#ty as __p::FromFormer<_>>::from_former(#descriptor, __old)))
            }
            (None, None) => quote!(__old),
        };
        // `read_former_with` has left the adapter's result unopened.
        let adapted = (was.from.is_none() && field.adapter.is_some()).then(|| attempt(quote!(__old)));
        let adapted = adapted.map(|value| quote!(let __old = #value;));
        quote!(if let __p::Some(__old) = #old { #adapted #value })
    });
    let (read_as, unwrap) = (read::decoded_type(field), read::unwrap(field));
    let absent = read::absent(field).unwrap_or_else(|| read::decode_call(field, quote!(absent)));
    let absent = attempt(quote_spanned!(at(field.ty)=> __p::absent_field::<#read_as, _>(__io, #descriptor, #absent)));
    let (otherwise, old) = (quote!(#(#branches else)* { (#absent) #unwrap }), reuse::old(field));
    if over && read::is_read_as_declared(field) {
        return quote!(if !#local { *#old = #otherwise; });
    }
    let target = if over { quote!(*#old) } else { quote!(let #local) };
    quote!(#target = if let __p::Some(__value) = #local { __value } else #otherwise;)
}
