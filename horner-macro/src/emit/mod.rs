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
use crate::schedule::{Program, Step};
use crate::syntax::{Call, Fma, Input, Macro, Numbers, Primitive};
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

/// A name that an expansion declares. Hygiene hides it from the user's variables, and its
/// underscores from their constants.
struct OwnName(&'static str);

impl ToTokens for OwnName {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        name(self.0).to_tokens(tokens);
    }
}

/// The runtime's hidden module.
const LIBRARY: OwnName = OwnName("__horner");
/// The value that finds out the argument's type.
const PROBE: OwnName = OwnName("__probe");
/// The user's function that makes numbers.
const NUMBER: OwnName = OwnName("__number");

fn name(text: &str) -> Ident {
    Ident::new(text, Span::mixed_site())
}

/// An [`OwnName`] with a number.
fn temporary(stem: &str, index: usize) -> Ident {
    name(&format!("__{stem}{index}"))
}

/// The name of a step's result. `input_stem` is that of the inputs as the steps read them.
fn name_of_step(program: &Program, step: usize, input_stem: &str) -> Ident {
    let Step::Input(input) = program.steps[step] else { return temporary("t", step) };
    temporary(input_stem, input)
}

/// The same name, which rustc then reports at `place`.
fn located(name: &Ident, place: Span) -> Ident {
    Ident::new(&name.to_string(), Span::mixed_site().located_at(place))
}

/// Puts `code` in a block, which must end another one. There clippy accepts a coefficient near π,
/// and `a * -1.0`, which is needed because under `numbers` a type may have no `Neg`.
fn own_numbers(code: TokenStream) -> TokenStream {
    quote!(#[allow(clippy::approx_constant, clippy::neg_multiply)] { #code })
}

impl Expansion<'_> {
    /// A call that evaluates. Only one over a slice takes the usual cases, for `f32` and `f64`.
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
        statements.extend(if self.has_slices() {
            self.over_slices(usual)
        } else if let Some((definition, body)) = self.by_operators() {
            quote!(#definition #body)
        } else {
            self.body()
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
        let [list, shape] = ["list", "shape"].map(|stem| temporary(stem, index));
        let borrowed = located(&temporary("v", index), input.place.first);
        let at = borrowed.span();
        let Some(ty) = self.const_type().map(primitive_type) else {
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
        let mut body = self.lift_inputs();
        body.extend(self.check_target());
        body.extend(self.check_classes());
        body.extend(self.check_range());
        let (krate, lifted) = (self.krate, self.lifted());
        let steps = self.for_the_type(self.programs, |program| {
            let (statements, outputs) = Steps::emit(self, program);
            let result = self.result(outputs.iter().map(|value| quote!(#value.output())).collect());
            quote!(#statements #result)
        });
        body.extend(steps.unwrap_or_else(|| quote!(#lifted.output())));

        if self.call.options.primitive.is_some() {
            return own_numbers(quote!(use #krate::__private as #LIBRARY; #body));
        }
        if let Some(first) = self.values().next().map(|(index, _)| temporary("v", index)) {
            return self.with_probe(quote!(of(&#first)), body);
        }
        // The dead branch shows the probe the type that the context expects.
        let program = Float::ALL.into_iter().find_map(|float| self.programs.of(float));
        let count = program.map_or(1, |program| program.outputs.len());
        let witness = self.result(vec![quote!(#PROBE.horner_witness()); count]);
        self.with_probe(quote!(of_context()), quote!(if false { #witness } else { #body }))
    }

    /// A block that makes the probe by calling `constructor`, and goes on with `body`.
    fn with_probe(&self, constructor: TokenStream, body: TokenStream) -> TokenStream {
        let krate = self.krate;
        own_numbers(quote! {
            use #krate::__private::{self as #LIBRARY, Arithmetic as _};
            let #PROBE = #LIBRARY::Probe::#constructor;
            #body
        })
    }

    /// The first value, lifted into the runtime's arithmetic, or zero if the formula has none.
    /// Its methods make constants of the same type.
    fn lifted(&self) -> Ident {
        temporary("x", self.values().next().map_or(self.call.inputs.len(), |(index, _)| index))
    }

    /// The `steps` of the program that serves the call's type, if any type has one.
    fn for_the_type(
        &self,
        programs: Programs,
        steps: impl Fn(&Program) -> TokenStream,
    ) -> Option<TokenStream> {
        match (programs, self.primitive) {
            (Programs::ByFloat([Some(single), Some(double)]), None) => {
                let (lifted, first, second) = (self.lifted(), steps(single), steps(double));
                Some(quote!(if #LIBRARY::is_single(&#lifted) { #first } else { #second }))
            }
            (Programs::Shared(program), _) => Some(steps(program)),
            (_, Some(Primitive::Float(float))) => programs.of(float).map(steps),
            (Programs::ByFloat([single, double]), _) => single.or(double).map(steps),
        }
    }

    /// Turns each bound value `__v` into `__x`, of the type that does the arithmetic.
    fn lift_inputs(&self) -> TokenStream {
        let (lifted, fusion) = (self.lifted(), self.fusion_here());
        let written_type = self.call.options.given_type();
        let first = match (self.values().next(), written_type.map(primitive_type)) {
            (Some((index, _)), _) => temporary("v", index).into_token_stream(),
            (None, Some(ty)) => quote!(0 as #ty),
            (None, None) => quote!(#PROBE.horner_zero()),
        };
        let lift = match written_type {
            None => self.lift(),
            Some(Primitive::Float(float)) => {
                let ty = if float == Float::F32 { quote!(Single) } else { quote!(Double) };
                quote!(<#fusion as #LIBRARY::Fusion>::#ty::new)
            }
            Some(integer) => {
                let ty = primitive_type(integer);
                quote!(#LIBRARY::Checked::<#ty>::new)
            }
        };
        let others = self.values().skip(1).map(|(index, input)| {
            // A value of another type is reported at that value.
            let value = located(&temporary("v", index), input.place.first);
            let (name, at) = (temporary("x", index), value.span());
            if written_type.is_some() {
                return quote!(let #name = #lifted.input(#value););
            }
            quote_spanned!(at=> let #name = #lifted.input(#LIBRARY::same_type(&#PROBE, #value));)
        });
        quote!(let #lifted = #lift(#first); #(#others)*)
    }

    /// For the option `numbers`: the statement that defines the user's function, and the block that
    /// takes the place of [`body`](Self::body).
    fn by_operators(&self) -> Option<(TokenStream, TokenStream)> {
        let (krate, numbers) = (self.krate, &self.call.options.numbers.as_ref()?.value);
        let Programs::Shared(program) = self.programs else { return None };
        let definition = match numbers {
            Numbers::Function(written) => quote!(let #NUMBER = #written;),
            Numbers::Float(_) => TokenStream::new(),
        };
        let (steps, outputs) = Operators { expansion: self, numbers, program }.emit();
        let (checks, result) = (self.check_parameter(), self.result(outputs));
        // Clippy would advise `mul_add` for steps that the user did not write.
        let steps = quote!(#[allow(clippy::suboptimal_flops)] { #steps #result });
        Some((definition, own_numbers(quote!(use #krate::__private as #LIBRARY; #checks #steps))))
    }

    fn has_slices(&self) -> bool {
        self.call.inputs.iter().any(|input| input.is_slice)
    }

    /// The inputs that are not lists.
    fn values(&self) -> impl Iterator<Item = (usize, &Input)> {
        self.call.inputs.iter().enumerate().filter(|(_, input)| !input.is_list)
    }

    /// The type, if the steps are its `const fn`s. A kernel's steps never are.
    fn const_type(&self) -> Option<Primitive> {
        self.primitive.filter(|_| !self.has_slices())
    }

    fn result(&self, outputs: Vec<TokenStream>) -> TokenStream {
        if self.call.kind.has_orders() { quote!([#(#outputs),*]) } else { quote!(#(#outputs)*) }
    }

    /// The type that says how to fuse where the call stands.
    fn fusion_here(&self) -> TokenStream {
        // The name is a fresh binding, which always matches, unless `#[dispatch]` has declared a
        // constant with it. Scope thus reaches renamed macros and users' wrappers alike.
        self.fusion(quote!(if let __HORNER_FUSED = false { false } else { true }))
    }

    /// The probe's method that lifts a value.
    fn lift(&self) -> TokenStream {
        let fusion = self.fusion_here();
        let for_approx = (self.call.kind == Macro::Approx).then(|| quote!(.horner_for_approx()));
        quote!(#PROBE #for_approx.horner_lift::<#fusion>)
    }

    /// The type that says how to fuse. `in_clone` is true where the code is compiled for FMA.
    fn fusion(&self, in_clone: TokenStream) -> TokenStream {
        let (auto, always) = match self.call.options.primitive {
            Some(_) => (quote!(const_auto), quote!(const_always)),
            None => (quote!(auto), quote!(always)),
        };
        let how = match self.call.options.fma {
            Fma::Auto => quote!(#LIBRARY::#auto(#in_clone)),
            Fma::Always => quote!(#LIBRARY::#always(#in_clone)),
            Fma::Never => quote!(#LIBRARY::SEPARATE),
        };
        quote!(#LIBRARY::Fma<{ #how }>)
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
