//! A program as Rust's own operators, for the option `numbers`.

use super::lists::{self, LoopStyle, Spelling};
use super::numbers::{decimal, typed_decimal};
use super::{name, temporary};
use crate::number::{Float, Rational};
use crate::schedule::{Operand, Program, Sources, Step, may_subtract_values};
use crate::syntax::{Call, Fma, Numbers};
use num_traits::ToPrimitive;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// The name of the user's function that makes numbers.
pub fn function() -> Ident {
    name("__number")
}

pub struct Operators<'a> {
    pub call: &'a Call,
    pub numbers: &'a Numbers,
    pub program: &'a Program,
    pub style: LoopStyle<'a>,
}

impl Operators<'_> {
    /// The statements, and an expression for each output.
    pub fn emit(&self) -> (TokenStream, Vec<TokenStream>) {
        let (mut readers, mut statements) = (self.program.readers(), TokenStream::new());
        let (sources, outputs) =
            (Sources::of_steps(self.program, self.call.variable), &self.program.outputs);
        let is_number = |output: Operand| sources[output.step].is_number();
        // An order that is a plain number must still have the type of the others. It is made from
        // the variable or from the last of those.
        let model = (outputs.iter().rposition(|&output| !is_number(output)))
            .filter(|_| outputs.iter().copied().any(is_number));
        let variable = self.call.variable.filter(|_| model.is_some());
        for (step, readers) in self.program.steps.iter().zip(&mut readers) {
            *readers += usize::from(variable.is_some_and(|x| *step == Step::Input(x)));
        }
        let read = |operand| self.operand(operand, &readers);
        let product = |a: Operand, b: Operand, then: &dyn Fn(_, _) -> TokenStream| {
            if sources[a.step].value && sources[b.step].value && a.step != b.step {
                self.in_either_order(read(a), read(b), then)
            } else {
                then(read(a), read(b))
            }
        };
        for (index, step) in self.program.steps.iter().enumerate() {
            let value = match *step {
                Step::List(_, x) => {
                    // The list's other orders count as readers, so the argument is never moved twice.
                    statements.extend(lists::statement(
                        self.program,
                        index,
                        read(x),
                        self,
                        self.style,
                    ));
                    continue;
                }
                Step::Add(a, b) if b.negated && self.program.constant(b).is_none() => {
                    binary(read(a), quote!(-), read(-b))
                }
                Step::Add(a, b) => binary(read(a), quote!(+), read(b)),
                Step::Mul(a, b) => product(a, b, &|a, b| binary(a, quote!(*), b)),
                Step::Div(a, b) => binary(read(a), quote!(/), read(b)),
                Step::MulAdd(a, b, c) => product(a, b, &|a, b| fused(a, b, read(c))),
                Step::Input(_) | Step::Constant(_) => continue,
                Step::Select(..) | Step::Float(_) => {
                    unreachable!("`numbers` refuses the options that make these")
                }
            };
            let name = temporary("t", index);
            statements.extend(quote!(let #name = #value;));
        }

        let (Some(model), Some(variable)) = (model, variable) else {
            return (statements, outputs.iter().copied().map(read).collect());
        };
        let names: Vec<_> = (0..outputs.len()).map(|order| temporary("order", order)).collect();
        let (library, zero) = (self.style.library, self.number(&0.into()));
        let (model, variable) = (&names[model], temporary("v", variable));
        let mut numbers = quote!(use #library::{NumberFromModel as _, NumberFromVariable as _};);
        for (name, &output) in names.iter().zip(outputs) {
            let value = read(output);
            if is_number(output) {
                let fields = quote!(model: &#model, variable: &#variable, number: #value);
                let like = quote!(#library::NumberLike { #fields });
                numbers.extend(quote!(let #name = #like.horner_convert(#zero);));
            } else {
                statements.extend(quote!(let #name = #value;));
            }
        }
        (quote!(#statements #numbers), names.iter().map(ToTokens::to_token_stream).collect())
    }

    /// Gives `then` two values as they are, or swapped if their types only multiply that way.
    fn in_either_order(
        &self,
        a: TokenStream,
        b: TokenStream,
        then: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (library, left, right) = (self.style.library, name("__left"), name("__right"));
        let product = then(quote!(#left), quote!(#right));
        quote!({
            use #library::{FactorsSwapped as _, FactorsWithoutProduct as _};
            let (#left, #right) = (#a, #b);
            let (#left, #right) = #library::Factors::of(&#left, &#right).horner_order(#left, #right);
            #product
        })
    }

    fn operand(&self, operand: Operand, readers: &[usize]) -> TokenStream {
        if let Some(number) = self.program.number(operand) {
            return self.number(&number);
        }
        let name = if let Step::Input(input) = self.program.steps[operand.step] {
            temporary("v", input)
        } else {
            temporary("t", operand.step)
        };
        if readers[operand.step] > 1 { self.copy(&name) } else { name.into_token_stream() }
    }

    fn number(&self, number: &Rational) -> TokenStream {
        if let &Numbers::Float(float) = self.numbers {
            return typed_decimal(number.round(float), float);
        }
        let [single, double] = Float::ALL.map(|float| decimal(number.round(float), float));
        // Only `u128` has numbers that `i128` lacks, and it reads them back from their bits.
        let whole = number.to_i128().or(number.numerator().to_u128().map(|n| n as i128));
        let whole = Literal::i128_unsuffixed(whole.filter(|_| number.is_whole()).unwrap_or(0));
        let (function, library) = (function(), self.style.library);
        quote!(#function(#library::Parameter::of(#single, #double, #whole)))
    }
}

fn binary(a: TokenStream, operator: TokenStream, b: TokenStream) -> TokenStream {
    quote!((#a #operator #b))
}

fn fused(a: TokenStream, b: TokenStream, c: TokenStream) -> TokenStream {
    quote!(#a.mul_add(#b, #c))
}

impl Spelling for Operators<'_> {
    fn entry(&self, reference: TokenStream) -> TokenStream {
        quote!(::core::clone::Clone::clone(#reference))
    }

    fn copy(&self, name: &Ident) -> TokenStream {
        self.entry(quote!(&#name))
    }

    fn add(&self, a: TokenStream, b: TokenStream) -> TokenStream {
        binary(a, quote!(+), b)
    }

    fn sub(&self, a: TokenStream, b: TokenStream) -> TokenStream {
        if may_subtract_values(self.call) {
            return binary(a, quote!(-), b);
        }
        self.add(a, binary(b, quote!(*), self.number(&(-1).into())))
    }

    fn mul(&self, a: TokenStream, b: &Ident) -> TokenStream {
        binary(a, quote!(*), self.copy(b))
    }

    fn mul_add(&self, a: TokenStream, b: &Ident, c: TokenStream) -> TokenStream {
        match self.call.options.fma {
            Fma::Always => fused(a, self.copy(b), c),
            _ => self.add(self.mul(a, b), c),
        }
    }

    fn zero(&self, entry: TokenStream) -> TokenStream {
        binary(entry, quote!(*), self.number(&0.into()))
    }

    fn empty(&self) -> TokenStream {
        let library = self.style.library;
        quote!(#library::empty_list())
    }
}
