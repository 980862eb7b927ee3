//! A program to tokens.

mod checks;
mod explain;
mod steps;
mod verify;

pub use explain::explain;
#[cfg(feature = "approx")]
pub use explain::listing;

use crate::algebra::Claim;
use crate::check::Restriction;
use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::{Call, Fma, Input, Macro, Primitive};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub struct Expansion<'a> {
    /// The path of the runtime crate.
    pub krate: &'a TokenStream,
    pub call: &'a Call,
    pub program: &'a Program,
    pub claim: Option<&'a Claim>,
    pub restrictions: &'a [Restriction],
    pub primitive: Option<Primitive>,
}

struct Names {
    library: Ident,
    probe: Ident,
    site: Ident,
}

// Hygiene hides these from the user's variables, and the underscores from their constants.
fn temporary(stem: &str, index: usize) -> Ident {
    Ident::new(&format!("__{stem}{index}"), Span::mixed_site())
}

fn primitive_type(primitive: Primitive) -> TokenStream {
    let name = match primitive {
        Primitive::Float(float) => float.name(),
        Primitive::Integer(name) => name,
    };
    let name = Ident::new(name, Span::mixed_site());
    quote!(::core::primitive::#name)
}

fn float(value: f64, float: Float) -> TokenStream {
    let (ty, bits) =
        (primitive_type(Primitive::Float(float)), &steps::bits([value; 2])[float as usize]);
    quote!(#ty::from_bits(#bits))
}

impl Expansion<'_> {
    /// `poly!`, `derivs!` and `taylor!`.
    pub fn evaluate(&self) -> TokenStream {
        let inputs =
            self.call.inputs.iter().enumerate().map(|(index, input)| self.bind(index, input));
        let body = self.body();
        quote!({ #(#inputs)* #body })
    }

    /// Copies the value at once, so that no borrow outlasts it.
    fn bind(&self, index: usize, Input { value, .. }: &Input) -> TokenStream {
        let (krate, name) = (self.krate, temporary("v", index));
        match self.primitive.map(primitive_type) {
            Some(ty) => quote!(let #name = #krate::__private::copy::<#ty>(&(#value));),
            None => quote!(let #name = #krate::__private::Peek::at(&(#value)).horner_value();),
        }
    }

    /// The block that computes the result from the bound inputs. It holds none of the user's tokens.
    fn body(&self) -> TokenStream {
        let [library, probe, site] =
            ["__horner", "__probe", "__site"].map(|name| Ident::new(name, Span::mixed_site()));
        let names = Names { library, probe, site };
        let Names { library, probe, site } = &names;
        let krate = self.krate;
        let values: Vec<Ident> =
            (0..self.call.inputs.len()).map(|index| temporary("v", index)).collect();
        let inputs = (0..values.len()).map(|index| temporary("x", index));
        let fusion = self.fusion(library);
        let (probe_setup, site_setup) = match self.primitive.map(primitive_type) {
            Some(ty) => (None, quote!(let #site = #library::Native::<#ty>::new(#fusion);)),
            None => {
                // A second value of another type is reported at that value, by `input` below.
                let first = values.first().map(|first| quote!(&#first));
                (
                    Some(quote!(let #probe = #library::Probe::of([#first]);)),
                    quote!(let #site = #probe.horner_site(#fusion);),
                )
            }
        };
        let values = values.iter().zip(&self.call.inputs).map(|(value, input)| {
            let mut value = value.clone();
            value.set_span(value.span().located_at(input.place.first));
            value
        });
        let classes = checks::classes(self.restrictions, &names);
        let range = self
            .claim
            .filter(|_| self.call.kind != Macro::Verify)
            .map(|claim| checks::range(self.call, claim, self.restrictions, &names));
        let (steps, outputs) = steps::Steps {
            program: self.program,
            names: &names,
            use_runs: self.primitive.is_none(),
        }
        .emit();
        let result_of = |outputs: Vec<TokenStream>| match self.call.kind {
            Macro::Derivs | Macro::Taylor => quote!([#(#outputs),*]),
            _ => quote!(#(#outputs)*),
        };
        let result = result_of(outputs.clone());
        let mut rest = quote!(#site_setup #(let #inputs = #site.input(#values);)* #classes #range #steps #result);
        if self.call.inputs.is_empty() && self.primitive.is_none() {
            // With no value to go by, the first branch shows the probe the type that the context expects.
            let witness = result_of(vec![quote!(#probe.horner_witness()); outputs.len()]);
            rest = quote!(if false { #witness } else { #rest });
        }
        quote!({ use #krate::__private as #library; #probe_setup #rest })
    }

    fn fusion(&self, library: &Ident) -> TokenStream {
        // The name is a fresh binding, which always matches, unless `#[dispatch]` has declared a
        // constant with it. Scope thus reaches renamed macros and users' wrappers alike.
        let in_clone = quote!(if let __HORNER_FUSED = false { false } else { true });
        match self.call.options.fma {
            Fma::Auto => quote!(#library::Fusion::auto(#in_clone)),
            Fma::Always => quote!(#library::with_fma!(#library::Fusion::always(#in_clone))),
            Fma::Never => quote!(#library::Fusion::Separate),
        }
    }
}

/// `coeffs!`.
pub fn coefficients(values: &[Rational], primitive: Primitive) -> TokenStream {
    let elements = values.iter().map(|value| match primitive {
        Primitive::Float(ty) => float(value.round(ty), ty),
        // The host cannot know how wide the target's `usize` is, so the target checks.
        Primitive::Integer(name) => {
            let literal = format!("{}{name}", value.numerator()).parse::<Literal>().ok();
            let check = name.ends_with("size").then(|| {
                let ty = primitive_type(primitive);
                let wide = value.to_i128().map(Literal::i128_suffixed);
                quote!(const { ::core::assert!(#wide as #ty as ::core::primitive::i128 == #wide, "a coefficient is out of range on this target") };)
            });
            quote!({ #check #literal })
        }
    });
    quote!([#(#elements),*])
}
