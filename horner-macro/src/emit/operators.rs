//! A program as Rust's own operators, for the option `numbers`.

use super::lists::{self, Spelling};
use super::numbers::{decimal, typed_decimal};
use super::{Expansion, LIBRARY, NUMBER, name, name_of_step, temporary};
use crate::number::{Float, Rational};
use crate::schedule::{Operand, Program, Sources, Step, may_subtract_values};
use crate::syntax::{Fma, Numbers};
use num_traits::ToPrimitive;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

pub struct Operators<'a> {
    pub expansion: &'a Expansion<'a>,
    pub numbers: &'a Numbers,
    pub program: &'a Program,
}

impl Operators<'_> {
    /// The statements, and an expression for each output.
    pub fn emit(&self) -> (TokenStream, Vec<TokenStream>) {
        let Self { expansion, program, .. } = *self;
        let (mut readers, mut statements) = (program.readers(), TokenStream::new());
        let (sources, outputs) =
            (Sources::of_steps(program, expansion.call.variable), &program.outputs);
        let is_number = |output: Operand| sources[output.step].is_number();
        // An order that is a plain number must still have the type of the others. It is made from
        // the variable or from the last of those.
        let model = (outputs.iter().rposition(|&output| !is_number(output)))
            .filter(|_| outputs.iter().copied().any(is_number));
        let variable = expansion.call.variable.filter(|_| model.is_some());
        for (step, readers) in program.steps.iter().zip(&mut readers) {
            *readers += usize::from(variable.is_some_and(|x| *step == Step::Input(x)));
        }
        let read = |operand| self.operand(operand, &readers);
        let product = |a: Operand, b: Operand, then: &dyn Fn(_, _) -> TokenStream| {
            let are_values = sources[a.step].value && sources[b.step].value && a.step != b.step;
            if are_values {
                in_either_order(read(a), read(b), then)
            } else {
                then(read(a), read(b))
            }
        };
        for (index, step) in program.steps.iter().enumerate() {
            let value = match *step {
                Step::List(_, x) => {
                    // The list's other orders count as readers, so the argument is never moved twice.
                    statements.extend(lists::statement(expansion, program, index, read(x), self));
                    continue;
                }
                Step::Add(a, b) if b.negated && program.constant(b).is_none() => {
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
        let (model, variable, zero) =
            (&names[model], temporary("v", variable), self.number(&0.into()));
        let mut numbers = quote!(use #LIBRARY::{NumberFromModel as _, NumberFromVariable as _};);
        for (name, &output) in names.iter().zip(outputs) {
            let value = read(output);
            if is_number(output) {
                let fields = quote!(model: &#model, variable: &#variable, number: #value);
                let like = quote!(#LIBRARY::NumberLike { #fields });
                numbers.extend(quote!(let #name = #like.horner_convert(#zero);));
            } else {
                statements.extend(quote!(let #name = #value;));
            }
        }
        (quote!(#statements #numbers), names.iter().map(ToTokens::to_token_stream).collect())
    }

    fn operand(&self, operand: Operand, readers: &[usize]) -> TokenStream {
        if let Some(number) = self.program.number(operand) {
            return self.number(&number);
        }
        let name = name_of_step(self.program, operand.step, "v");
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
        quote!(#NUMBER(#LIBRARY::Parameter::of(#single, #double, #whole)))
    }
}

/// Gives `then` two values as they are, or swapped if their types only multiply that way.
fn in_either_order(
    a: TokenStream,
    b: TokenStream,
    then: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let (left, right) = (name("__left"), name("__right"));
    let product = then(quote!(#left), quote!(#right));
    quote!({
        use #LIBRARY::{FactorsSwapped as _, FactorsWithoutProduct as _};
        let (#left, #right) = (#a, #b);
        let (#left, #right) = #LIBRARY::Factors::of(&#left, &#right).horner_order(#left, #right);
        #product
    })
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
        if may_subtract_values(self.expansion.call) {
            return binary(a, quote!(-), b);
        }
        self.add(a, binary(b, quote!(*), self.number(&(-1).into())))
    }

    fn mul(&self, a: TokenStream, b: &Ident) -> TokenStream {
        binary(a, quote!(*), self.copy(b))
    }

    fn mul_add(&self, a: TokenStream, b: &Ident, c: TokenStream) -> TokenStream {
        match self.expansion.call.options.fma {
            Fma::Always => fused(a, self.copy(b), c),
            _ => self.add(self.mul(a, b), c),
        }
    }

    fn zero(&self, entry: TokenStream) -> TokenStream {
        binary(entry, quote!(*), self.number(&0.into()))
    }

    fn empty(&self) -> TokenStream {
        quote!(#LIBRARY::empty_list())
    }
}
