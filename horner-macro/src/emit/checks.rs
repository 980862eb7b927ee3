//! What an expansion checks: its type under `cargo check`, and its argument in debug builds.

use super::numbers::{for_floats_only, primitive_type};
use super::{Expansion, LIBRARY, NUMBER, PROBE, located, name, temporary};
use crate::check::{Class, Restriction, ends};
use crate::error::Error;
use crate::number::Float;
use crate::syntax::{Macro, Primitive, Scheme};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Expansion<'_> {
    /// Turns each restriction into a trait bound that its class of types does not meet.
    ///
    /// rustc reports that under `cargo check`, at the user's tokens and with our message. A failed
    /// `const` assertion would only show in a full build, and would point into the library.
    pub(super) fn check_classes(&self) -> TokenStream {
        let check = |Restriction { class, error, decimal }: &Restriction| {
            let probe = located(&name(PROBE.0), error.span());
            let at = probe.span();
            if let Some((whole, places)) = decimal {
                return quote_spanned!(at=> if false { #LIBRARY::holds_decimal::<#whole, #places>(#probe.horner_class()); });
            }
            // rustc's notes show the second name, so it reads as a plain statement.
            let [marker, shown] = match class {
                Class::Float(Float::F32) => ["NotSingle", "AnyTypeButF32"],
                Class::Float(Float::F64) => ["NotDouble", "AnyTypeButF64"],
                Class::Integer => ["NotInteger", "AnyTypeButAnInteger"],
                Class::ComplexOrRational => ["NotComplexOrRational", "AnyTypeButComplexOrRational"],
                Class::Parameter(_) => unreachable!("`check_parameter` emits these"),
            }
            .map(name);
            let message = escaped(&error.text());
            let call = quote_spanned!(at=> if false { check_type(#probe.horner_class()); });
            quote!({
                #[diagnostic::on_unimplemented(message = #message, label = "in this polynomial")]
                trait #shown {}
                #[diagnostic::do_not_recommend]
                impl<T: #LIBRARY::#marker> #shown for T {}
                fn check_type(_: #LIBRARY::Class<impl #shown>) {}
                #call
            })
        };
        self.restrictions.iter().map(check).collect()
    }

    /// Proofs and compensation assume that each step is rounded once, which does not hold on x87.
    pub(super) fn check_target(&self) -> Option<TokenStream> {
        let Self { call, claim, krate, .. } = self;
        let what = if claim.is_some_and(|claim| !claim.tolerances.is_empty()) {
            "a proved error bound"
        } else if call.options.given_scheme() == Some(Scheme::Compensated) {
            "`scheme = compensated`"
        } else {
            return None;
        };
        Some(quote!(#krate::__private::refuse_x87!(#what);))
    }

    /// As [`Self::check_classes`], for the parameter of the `numbers` function. Each message gets
    /// one trait.
    pub(super) fn check_parameter(&self) -> TokenStream {
        let message_for = |ty: Primitive| {
            let error = self.error_for(Class::Parameter(ty))?;
            let own_name = if let Primitive::Integer(name) = ty { name } else { "{Self}" };
            let text = escaped(&error.text()).replace(&format!("`{own_name}`"), "`{Self}`");
            Some((text, error.span()))
        };
        let messages: Vec<_> = Primitive::all().map(message_for).collect();
        let text = |index: usize| messages[index].as_ref().map(|(text, _)| text);
        let mut checks = TokenStream::new();
        for (index, message) in messages.iter().enumerate() {
            let is_first = (0..index).all(|earlier| text(earlier) != text(index));
            let Some((message, span)) = message.as_ref().filter(|_| is_first) else { continue };
            let others =
                Primitive::all().enumerate().filter(|&(other, _)| text(other) != text(index));
            let others = others.map(|(_, ty)| primitive_type(ty));
            let function = located(&name(NUMBER.0), *span);
            let call = quote_spanned!(function.span()=> if false { check_type(&#function); });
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

    fn error_for(&self, class: Class) -> Option<&Error> {
        Some(&self.restrictions.iter().find(|restriction| restriction.class == class)?.error)
    }

    /// Checks that the type is one for which the proof holds, and in debug builds that the
    /// argument is in the range. `approx!` lets NaN pass.
    pub(super) fn check_range(&self) -> Option<TokenStream> {
        let (call, claim) = (self.call, self.claim.filter(|_| self.call.kind != Macro::Verify)?);
        let proof = call.options.primitive.is_none().then(|| {
            let text =
                |float| self.error_for(Class::Float(float)).map_or(String::new(), Error::text);
            let (lifted, [single, double]) = (self.lifted(), Float::ALL.map(text));
            quote!(#LIBRARY::require_proof(&#lifted, #single, #double);)
        });
        let is_open = call.options.open_ends();
        let Some(index) = call.variable.filter(|_| is_open != [true; 2]) else {
            return Some(quote!(#proof));
        };
        let [single, double] = Float::ALL.map(|float| ends(&claim.over, float));
        let infinite = [f64::NEG_INFINITY, f64::INFINITY].map(|end| [end; 2]);
        let limit =
            |end: usize| if is_open[end] { infinite[end] } else { [single[end], double[end]] };
        let [low, high] = [limit(0), limit(1)].map(for_floats_only);
        let from = if is_open[0] { String::new() } else { claim.over[0].to_string() };
        let to = if is_open[1] { String::new() } else { format!("={}", claim.over[1]) };
        let x = temporary("x", index);
        let message = format!("`{}` is outside `over = {from}..{to}`", call.inputs[index].label);
        let (value, message) = if call.kind == Macro::Approx {
            // `|x| > -1` fails only for NaN, which is then replaced by the low end of the range.
            let minus_one = for_floats_only([-1.0; 2]);
            (quote!(#x.copy().if_beyond(#x.#minus_one, #x.copy(), #x.#low)), quote!(#message))
        } else {
            let [least, most] = infinite.map(for_floats_only);
            let for_nan = format!("{message}: it is NaN");
            let is_number = quote!(#x.is_within(#x.#least, #x.#most));
            (quote!(#x), quote!(if #is_number { #message } else { #for_nan }))
        };
        let is_inside = quote!(#value.is_within(#x.#low, #x.#high));
        Some(quote!(#proof ::core::debug_assert!(#is_inside, "{}", #message);))
    }
}

/// A message for `on_unimplemented`, in which braces have a meaning.
fn escaped(message: &str) -> String {
    message.replace('{', "{{").replace('}', "}}")
}
