//! Turns a program into the tokens of an expansion. The architecture page annotates an example.

mod checks;
mod explain;
mod lists;
mod numbers;
mod operators;
mod slices;
mod steps;
mod verify;

pub use explain::explain;
#[cfg(feature = "approx")]
pub use explain::listing;
pub use slices::UsualCase;

use crate::algebra::Claim;
use crate::check::Restriction;
use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::{Call, Fma, Input, Macro, Numbers, Primitive, Scheme};
use lists::LoopStyle;
use numbers::{primitive_type, typed_decimal};
use operators::Operators;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use steps::Steps;

pub struct Expansion<'a> {
    /// The path of the runtime crate.
    pub krate: &'a TokenStream,
    pub call: &'a Call,
    pub programs: Programs<'a>,
    pub claim: Option<&'a Claim>,
    pub restrictions: &'a [Restriction],
    /// The type, if the call fixes it.
    pub primitive: Option<Primitive>,
}

#[derive(Clone, Copy)]
pub enum Programs<'a> {
    /// One program serves every type.
    Shared(&'a Program),
    /// One for `f32` and one for `f64`. A type that has none must have a restriction.
    #[cfg_attr(not(feature = "approx"), allow(dead_code))]
    ByFloat([Option<&'a Program>; 2]),
}

impl<'a> Programs<'a> {
    fn of(self, float: Float) -> Option<&'a Program> {
        match self {
            Self::Shared(program) => Some(program),
            Self::ByFloat(both) => both[float as usize],
        }
    }
}

/// The names that an expansion declares.
struct Names {
    /// The runtime's hidden module.
    library: Ident,
    /// The value that finds out the argument's type.
    probe: Ident,
    /// The first value, lifted into the runtime's arithmetic, or zero if the formula has none.
    /// Its methods make constants of the same type.
    lifted: Ident,
}

fn name(text: &str) -> Ident {
    Ident::new(text, Span::mixed_site())
}

// Hygiene hides these from the user's variables, and the underscores from their constants.
fn temporary(stem: &str, index: usize) -> Ident {
    name(&format!("__{stem}{index}"))
}

/// Puts `code` in a block, which must end another one. There clippy accepts a coefficient near π,
/// and `a * -1.0`, which is needed because under `numbers` a type may have no `Neg`.
fn own_numbers(code: TokenStream) -> TokenStream {
    quote!(#[allow(clippy::approx_constant, clippy::neg_multiply)] { #code })
}

impl Expansion<'_> {
    /// `poly!`, `derivs!` and `taylor!`.
    pub fn evaluate(&self) -> TokenStream {
        self.evaluate_with([None, None])
    }

    /// The same, with a usual case for `f32` and for `f64`, which only a call over a slice takes.
    pub fn evaluate_with(&self, usual: [Option<UsualCase>; 2]) -> TokenStream {
        let mut statements = TokenStream::new();
        let mut enclosing = Vec::new();
        for (index, input) in self.call.inputs.iter().enumerate() {
            if input.is_list {
                enclosing
                    .push((std::mem::replace(&mut statements, self.view(index, input)), index));
            } else if !input.is_slice {
                statements.extend(self.bind(index, input));
            }
        }
        statements.extend(match (&self.call.options.numbers, self.programs) {
            _ if self.has_slices() => self.over_slices(usual),
            (Some(numbers), Programs::Shared(program)) => {
                let (definition, body) = self.by_operators(&numbers.value, program);
                quote!(#definition #body)
            }
            _ => self.body(),
        });
        // A `match` keeps a list's temporaries alive, as in `ascending(table().row(2), x)`.
        for (before, index) in enclosing.into_iter().rev() {
            let (name, list) = (temporary("v", index), &self.call.inputs[index].value);
            statements = quote!(#before match &(#list) { #name => { #statements } });
        }
        quote!({ #statements })
    }

    /// Takes a slice of a borrowed list, and notes whether the list is an array.
    fn view(&self, index: usize, input: &Input) -> TokenStream {
        let at = Span::mixed_site().located_at(input.place.first);
        let [mut borrowed, list, shape] = ["v", "list", "shape"].map(|stem| temporary(stem, index));
        borrowed.set_span(at);
        let Some(ty) = self.primitive.filter(|_| !self.has_slices()).map(primitive_type) else {
            let (krate, slice) = (self.krate, quote_spanned!(at=> &#borrowed[..]));
            return quote! {
                let (#list, #shape) = (#slice, #krate::__private::Shape::of(#borrowed).horner_length());
            };
        };
        // Indexing by a range is not `const`.
        let slice = quote_spanned!(at=> #borrowed.split_at(0).1);
        quote!(let #list: &[#ty] = #slice;)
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
        let names = self.names();
        let Names { library, probe, lifted } = &names;
        let mut body = self.lift_inputs(&names);
        body.extend(checks::target(self.call, self.claim, self.krate));
        body.extend(checks::classes(self.restrictions, &names));
        if let Some(claim) = self.claim.filter(|_| self.call.kind != Macro::Verify) {
            body.extend(checks::range(self.call, claim, self.restrictions, &names));
        }
        let steps = self.for_the_type(self.programs, &names, |program| self.steps(program, &names));
        body.extend(steps.unwrap_or_else(|| quote!(#lifted.output())));

        let krate = self.krate;
        if self.call.options.primitive.is_some() {
            return own_numbers(quote!(use #krate::__private as #library; #body));
        }
        let start =
            if let Some(first) = self.values().next().map(|(index, _)| temporary("v", index)) {
                quote!(of(&#first))
            } else {
                // The dead branch shows the probe the type that the context expects.
                let program = Float::ALL.into_iter().find_map(|float| self.programs.of(float));
                let count = program.map_or(1, |program| program.outputs.len());
                let witness = self.result(vec![quote!(#probe.horner_witness()); count]);
                body = quote!(if false { #witness } else { #body });
                quote!(of_context())
            };
        own_numbers(quote! {
            use #krate::__private::{self as #library, Arithmetic as _};
            let #probe = #library::Probe::#start;
            #body
        })
    }

    fn names(&self) -> Names {
        let first = self.values().next().map_or(self.call.inputs.len(), |(index, _)| index);
        Names { library: name("__horner"), probe: name("__probe"), lifted: temporary("x", first) }
    }

    /// The `steps` of the program that serves the call's type, if any type has one.
    fn for_the_type(
        &self,
        programs: Programs,
        Names { library, lifted, .. }: &Names,
        steps: impl Fn(&Program) -> TokenStream,
    ) -> Option<TokenStream> {
        match (programs, self.primitive) {
            (Programs::ByFloat([Some(single), Some(double)]), None) => {
                let (first, second) = (steps(single), steps(double));
                Some(quote!(if #library::is_single(&#lifted) { #first } else { #second }))
            }
            (Programs::Shared(program), _) => Some(steps(program)),
            (_, Some(Primitive::Float(float))) => programs.of(float).map(steps),
            (Programs::ByFloat([single, double]), _) => single.or(double).map(steps),
        }
    }

    /// Turns each bound value `__v` into `__x`, of the type that does the arithmetic.
    fn lift_inputs(&self, Names { library, probe, lifted }: &Names) -> TokenStream {
        let fusion = self.fusion_here(library);
        let written_type = self.call.options.given_type();
        let first = match (self.values().next(), written_type.map(primitive_type)) {
            (Some((index, _)), _) => temporary("v", index).into_token_stream(),
            (None, Some(ty)) => quote!(0 as #ty),
            (None, None) => quote!(#probe.horner_zero()),
        };
        let lift = match written_type {
            None => self.lift(probe, &fusion),
            Some(Primitive::Float(Float::F32)) => {
                quote!(<#fusion as #library::Fusion>::Single::new)
            }
            Some(Primitive::Float(Float::F64)) => {
                quote!(<#fusion as #library::Fusion>::Double::new)
            }
            Some(integer) => {
                let ty = primitive_type(integer);
                quote!(#library::Checked::<#ty>::new)
            }
        };
        let others = self.values().skip(1).map(|(index, input)| {
            let (name, mut value) = (temporary("x", index), temporary("v", index));
            // A value of another type is reported at that value.
            let at = value.span().located_at(input.place.first);
            value.set_span(at);
            match written_type {
                Some(_) => quote!(let #name = #lifted.input(#value);),
                None => {
                    quote_spanned!(at=> let #name = #lifted.input(#library::same_type(&#probe, #value));)
                }
            }
        });
        quote!(let #lifted = #lift(#first); #(#others)*)
    }

    fn steps(&self, program: &Program, names: &Names) -> TokenStream {
        let has_shorthands = !matches!(self.primitive, Some(Primitive::Integer(_)));
        let (mut statements, outputs) =
            Steps::emit(program, names, self.loop_style(&names.library), has_shorthands);
        let outputs = outputs.iter().map(|value| quote!(#value.output()));
        statements.extend(self.result(outputs.collect()));
        statements
    }

    /// For the option `numbers`: the statement that defines the user's function, and the block that
    /// takes the place of [`body`](Self::body).
    fn by_operators(&self, numbers: &Numbers, program: &Program) -> (TokenStream, TokenStream) {
        let (krate, library, function) = (self.krate, name("__horner"), operators::function());
        let definition = match numbers {
            Numbers::Function(written) => quote!(let #function = #written;),
            Numbers::Float(_) => TokenStream::new(),
        };
        let checks = checks::parameters(self.restrictions, &function);
        let style = self.loop_style(&library);
        let (steps, outputs) = Operators { call: self.call, numbers, program, style }.emit();
        let result = self.result(outputs);
        // Clippy would advise `mul_add` for steps that the user did not write.
        let steps = quote!(#[allow(clippy::suboptimal_flops)] { #steps #result });
        let body = own_numbers(quote!(use #krate::__private as #library; #checks #steps));
        (definition, body)
    }

    fn has_slices(&self) -> bool {
        self.call.inputs.iter().any(|input| input.is_slice)
    }

    /// The inputs that are not lists.
    fn values(&self) -> impl Iterator<Item = (usize, &Input)> {
        self.call.inputs.iter().enumerate().filter(|(_, input)| !input.is_list)
    }

    fn loop_style<'a>(&self, library: &'a Ident) -> LoopStyle<'a> {
        let estrin = self.call.options.given_scheme() == Some(Scheme::Estrin);
        LoopStyle { library, is_const: self.primitive.is_some(), estrin }
    }

    fn result(&self, outputs: Vec<TokenStream>) -> TokenStream {
        match self.call.kind {
            Macro::Derivs | Macro::Taylor => quote!([#(#outputs),*]),
            _ => quote!(#(#outputs)*),
        }
    }

    /// The type that says how to fuse where the call stands.
    fn fusion_here(&self, library: &Ident) -> TokenStream {
        // The name is a fresh binding, which always matches, unless `#[dispatch]` has declared a
        // constant with it. Scope thus reaches renamed macros and users' wrappers alike.
        self.fusion(library, quote!(if let __HORNER_FUSED = false { false } else { true }))
    }

    /// The probe's method that lifts a value.
    fn lift(&self, probe: &Ident, fusion: &TokenStream) -> TokenStream {
        let for_approx = (self.call.kind == Macro::Approx).then(|| quote!(.horner_for_approx()));
        quote!(#probe #for_approx.horner_lift::<#fusion>)
    }

    /// The type that says how to fuse. `in_clone` is true where the code is compiled for FMA.
    fn fusion(&self, library: &Ident, in_clone: TokenStream) -> TokenStream {
        let (auto, always) = match self.call.options.primitive {
            Some(_) => (quote!(const_auto), quote!(const_always)),
            None => (quote!(auto), quote!(always)),
        };
        let how = match self.call.options.fma {
            Fma::Auto => quote!(#library::#auto(#in_clone)),
            Fma::Always => quote!(#library::#always(#in_clone)),
            Fma::Never => quote!(#library::SEPARATE),
        };
        quote!(#library::Fma<{ #how }>)
    }
}

/// `coeffs!`.
pub fn coefficients(values: &[Rational], primitive: Primitive) -> TokenStream {
    let elements = values.iter().map(|value| match primitive {
        Primitive::Float(ty) => typed_decimal(value.round(ty), ty),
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
    let array = own_numbers(quote!([#(#elements),*]));
    quote!({ #array })
}
