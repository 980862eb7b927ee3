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
        let (readers, mut statements) = (self.program.readers(), TokenStream::new());
        let read = |operand| self.operand(operand, &readers);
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
                Step::Mul(a, b) => binary(read(a), quote!(*), read(b)),
                Step::Div(a, b) => binary(read(a), quote!(/), read(b)),
                Step::MulAdd(a, b, c) => fused(read(a), read(b), read(c)),
                Step::Input(_) | Step::Constant(_) => continue,
                Step::Select(..) | Step::Float(_) => {
                    unreachable!("`numbers` refuses the options that make these")
                }
            };
            let name = temporary("t", index);
            statements.extend(quote!(let #name = #value;));
        }

        // An order that is a plain number must still have the type of the first order.
        let (sources, first) = (Sources::of_steps(self.program, self.call), name("__first"));
        let is_number = |output: Operand| sources[output.step].is_number();
        let outputs = &self.program.outputs;
        if is_number(outputs[0]) || !outputs.iter().copied().any(is_number) {
            return (statements, outputs.iter().copied().map(read).collect());
        }
        let (library, value, zero) = (self.style.library, read(outputs[0]), self.number(&0.into()));
        statements.extend(quote!(use #library::NumberByOperators as _; let #first = #value;));
        let rest = outputs[1..].iter().map(|&output| match read(output) {
            number if is_number(output) => {
                quote!(#library::NumberLike(&#first, #number).horner_convert(#zero))
            }
            value => value,
        });
        (statements, [self.copy(&first)].into_iter().chain(rest).collect())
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
