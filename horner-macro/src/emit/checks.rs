//! What an expansion checks: its type under `cargo check`, and its argument in debug builds.

use super::numbers::{for_floats_only, primitive_type};
use super::{Names, temporary};
use crate::algebra::Claim;
use crate::check::{Class, Restriction, ends, parameter_types};
use crate::number::Float;
use crate::syntax::{Call, Macro, Primitive, Scheme};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Turns each restriction into a trait bound that its class of types does not meet.
///
/// rustc reports that under `cargo check`, at the user's tokens and with our message. A failed
/// `const` assertion would only show in a full build, and would point into the library.
pub fn classes(restrictions: &[Restriction], Names { library, probe, .. }: &Names) -> TokenStream {
    let check = |Restriction { class, error, decimal }: &Restriction| {
        let at = Span::mixed_site().located_at(error.span());
        let mut probe = probe.clone();
        probe.set_span(at);
        if let Some((whole, places)) = decimal {
            return quote_spanned!(at=> if false { #library::holds_decimal::<#whole, #places>(#probe.horner_class()); });
        }
        // rustc's notes show the second name, so it reads as a plain statement.
        let [marker, shown] = match class {
            Class::Float(Float::F32) => ["NotSingle", "AnyTypeButF32"],
            Class::Float(Float::F64) => ["NotDouble", "AnyTypeButF64"],
            Class::Integer => ["NotInteger", "AnyTypeButAnInteger"],
            Class::ComplexOrRational => ["NotComplexOrRational", "AnyTypeButComplexOrRational"],
            Class::Parameter(_) => unreachable!("`parameters` emits these"),
        }
        .map(|name| Ident::new(name, Span::mixed_site()));
        let message = escaped(&error.text());
        let call = quote_spanned!(at=> if false { check_type(#probe.horner_class()); });
        quote!({
            #[diagnostic::on_unimplemented(message = #message, label = "in this polynomial")]
            trait #shown {}
            #[diagnostic::do_not_recommend]
            impl<T: #library::#marker> #shown for T {}
            fn check_type(_: #library::Class<impl #shown>) {}
            #call
        })
    };
    restrictions.iter().map(check).collect()
}

/// Proofs and compensation assume that each step is rounded once, which does not hold on x87.
pub fn target(call: &Call, claim: Option<&Claim>, krate: &TokenStream) -> Option<TokenStream> {
    let what = if claim.is_some_and(|claim| !claim.tolerances.is_empty()) {
        "a proved error bound"
    } else if call.options.given_scheme() == Some(Scheme::Compensated) {
        "`scheme = compensated`"
    } else {
        return None;
    };
    Some(quote!(#krate::__private::refuse_x87!(#what);))
}

/// As [`classes`], for the parameter of the `numbers` function. Each message gets one trait.
pub fn parameters(restrictions: &[Restriction], function: &Ident) -> TokenStream {
    let message_for = |ty: Primitive| {
        let restriction = restrictions.iter().find(|other| other.class == Class::Parameter(ty))?;
        let message = escaped(&restriction.error.text());
        let own_name = if let Primitive::Integer(name) = ty { name } else { "{Self}" };
        Some((message.replace(&format!("`{own_name}`"), "`{Self}`"), restriction.error.span()))
    };
    let messages: Vec<_> = parameter_types().map(message_for).collect();
    let text = |index: usize| messages[index].as_ref().map(|(text, _)| text);
    let mut checks = TokenStream::new();
    for (index, message) in messages.iter().enumerate() {
        let is_first = (0..index).all(|earlier| text(earlier) != text(index));
        let Some((message, span)) = message.as_ref().filter(|_| is_first) else { continue };
        let others = parameter_types().enumerate().filter(|&(other, _)| text(other) != text(index));
        let others = others.map(|(_, ty)| primitive_type(ty));
        let (at, mut function) = (Span::mixed_site().located_at(*span), function.clone());
        function.set_span(at);
        let call = quote_spanned!(at=> if false { check_type(&#function); });
        checks.extend(quote!({
            #[diagnostic::on_unimplemented(message = #message, label = "in this polynomial")]
            trait HoldsTheNumbers {}
            #(#[diagnostic::do_not_recommend] impl HoldsTheNumbers for #others {})*
            fn check_type<P: HoldsTheNumbers, N>(_: &impl ::core::ops::Fn(P) -> N) {}
            #call
        }));
    }
    checks
}

/// A message for `on_unimplemented`, in which braces have a meaning.
fn escaped(message: &str) -> String {
    message.replace('{', "{{").replace('}', "}}")
}

/// Checks that the type is one for which the proof holds, and in debug builds that the argument is
/// in the range. `approx!` lets NaN pass.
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
        let is_open = call.options.open_ends();
        if is_open == [true; 2] {
            return tokens;
        }
        let [single, double] = Float::ALL.map(|float| ends(&claim.over, float));
        let [low, high] = [(0, f64::NEG_INFINITY), (1, f64::INFINITY)].map(|(end, open)| {
            for_floats_only(if is_open[end] { [open; 2] } else { [single[end], double[end]] })
        });
        let from = if is_open[0] { String::new() } else { claim.over[0].to_string() };
        let to = if is_open[1] { String::new() } else { format!("={}", claim.over[1]) };
        let x = temporary("x", index);
        let message = format!("`{}` is outside `over = {from}..{to}`", call.inputs[index].label);
        tokens.extend(if call.kind == Macro::Approx {
            // `|x| > -1` fails only for NaN, which is then replaced by the low end of the range.
            let minus_one = for_floats_only([-1.0; 2]);
            let number = quote!(#x.copy().if_beyond(#x.#minus_one, #x.copy(), #x.#low));
            quote!(::core::debug_assert!(#number.is_within(#x.#low, #x.#high), "{}", #message);)
        } else {
            let [least, most] =
                [f64::NEG_INFINITY, f64::INFINITY].map(|end| for_floats_only([end; 2]));
            let for_nan = format!("{message}: it is NaN");
            let message =
                quote!(if #x.is_within(#x.#least, #x.#most) { #message } else { #for_nan });
            quote!(::core::debug_assert!(#x.is_within(#x.#low, #x.#high), "{}", #message);)
        });
    }
    tokens
}
