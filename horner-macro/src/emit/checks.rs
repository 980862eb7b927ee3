//! What an expansion checks: its type under `cargo check`, and its argument in debug builds.

use super::numbers::for_floats_only;
use super::{Names, temporary};
use crate::algebra::Claim;
use crate::check::{Class, Restriction, ends};
use crate::number::Float;
use crate::syntax::{Call, Scheme};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// A failed `const` assertion would be missed by `cargo check` and would point into the library.
/// An unmet trait bound is caught there, at the user's tokens and with our message.
pub fn classes(restrictions: &[Restriction], Names { library, probe, .. }: &Names) -> TokenStream {
    let check = |Restriction { class, error, decimal }: &Restriction| {
        let at = Span::mixed_site().located_at(error.span());
        let mut probe = probe.clone();
        probe.set_span(at);
        if let Some((whole, places)) = decimal {
            return quote_spanned!(at=> if false { #library::holds_decimal::<#whole, #places>(#probe.horner_class()); });
        }
        let marker = match class {
            Class::Float(Float::F32) => "NotSingle",
            Class::Float(Float::F64) => "NotDouble",
            Class::Integer => "NotInteger",
            Class::ComplexOrRational => "NotComplexOrRational",
        };
        let marker = Ident::new(marker, Span::mixed_site());
        let message = error.text().replace('{', "{{").replace('}', "}}");
        let call = quote_spanned!(at=> if false { serves(#probe.horner_class()); });
        quote!({
            #[diagnostic::on_unimplemented(message = #message, label = "in this polynomial")]
            trait #marker {}
            #[diagnostic::do_not_recommend]
            impl<C: #library::#marker> #marker for #library::Class<C> {}
            fn serves(_: impl #marker) {}
            #call
        })
    };
    restrictions.iter().map(check).collect()
}

/// Proofs and compensation assume that each step is rounded once, which does not hold on x87.
pub fn target(call: &Call, claim: Option<&Claim>, krate: &TokenStream) -> Option<TokenStream> {
    let scheme = call.options.scheme.as_ref().map(|given| given.value);
    let what = if claim.is_some_and(|claim| !claim.tolerances.is_empty()) {
        "a proved error bound"
    } else if scheme == Some(Scheme::Compensated) {
        "`scheme = compensated`"
    } else {
        return None;
    };
    Some(quote!(#krate::__private::refuse_x87!(#what);))
}

pub fn range(
    call: &Call,
    claim: &Claim,
    restrictions: &[Restriction],
    names: &Names,
) -> TokenStream {
    let Names { library, lifted, .. } = names;
    let mut tokens = TokenStream::new();
    if call.options.primitive.is_none() {
        let [single, double] = Float::ALL.map(|float| {
            let restriction =
                restrictions.iter().find(|restriction| restriction.class == Class::Float(float));
            restriction.map_or(String::new(), |restriction| restriction.error.text())
        });
        tokens.extend(quote!(#library::require_proof(&#lifted, #single, #double);));
    }
    if let Some(index) = call.variable {
        let [single, double] = Float::ALL.map(|float| ends(&claim.over, float));
        let [low, high] = [0, 1].map(|end| for_floats_only([single[end], double[end]]));
        let (x, [from, to]) = (temporary("x", index), &claim.over);
        let message = format!("`{}` is outside `over = {from}..={to}`", call.inputs[index].label);
        tokens.extend(
            quote!(::core::debug_assert!(#x.is_within(#x.#low, #x.#high), "{}", #message);),
        );
    }
    tokens
}
