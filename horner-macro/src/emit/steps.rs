//! A program as calls of the runtime's `Arithmetic` methods.
//!
//! Steps that each feed only the next one form a method chain, which compiles faster than a `let`
//! for each. A chain is kept short, because a deep expression would overflow rustc's stack.

use super::lists::{self, Spelling};
use super::numbers::{Usual, exact_number, for_floats_only};
use super::{Expansion, LIBRARY, PROBE, name_of_step, temporary};
use crate::schedule::{Operand, Program, Step, Test};
use crate::syntax::Primitive;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// The most calls in one method chain.
const LONGEST_CHAIN: usize = 16;
/// The most Horner steps that `mul_add_each` takes.
const LONGEST_RUN: usize = 8;

pub struct Steps<'a> {
    program: &'a Program,
    expansion: &'a Expansion<'a>,
    lifted: Ident,
    const_type: Option<Primitive>,
    /// How many steps and outputs read each step.
    readers: Vec<usize>,
    statements: TokenStream,
    /// The latest step, if it has no `let` yet.
    chain: Option<Chain>,
}

struct Chain {
    step: usize,
    calls: usize,
    expression: TokenStream,
}

impl<'a> Steps<'a> {
    /// The statements, and an expression for each output in the lifted type.
    pub fn emit(expansion: &'a Expansion, program: &'a Program) -> (TokenStream, Vec<TokenStream>) {
        let (lifted, const_type) = (expansion.lifted(), expansion.const_type());
        let (readers, statements, chain) = (program.readers(), TokenStream::new(), None);
        let mut steps = Self { program, expansion, lifted, const_type, readers, statements, chain };
        let mut next = 0;
        while next < program.steps.len() {
            next = steps.step(next) + 1;
        }
        let outputs = program.outputs.iter().map(|&output| steps.receiver(output).0).collect();
        (steps.statements, outputs)
    }

    /// Emits the step `first`, or the Horner steps that start there, and returns the last of them.
    fn step(&mut self, first: usize) -> usize {
        let step = self.program.steps[first];
        let (description, mut operands) = (step.description(), step.operands());
        let mut method = description.method;
        let is_subtracted =
            |operand: Operand| operand.negated && self.program.constant(operand).is_none();
        if let Step::Add(a, b) = step {
            if is_subtracted(b) {
                (method, operands) = ("sub", vec![a, -b]);
            } else if is_subtracted(a) {
                (method, operands) = ("sub", vec![b, -a]);
            }
        }
        // Vectors have one instruction for each of these.
        if let Step::Select(Test::Less(a, b), then, otherwise) = step {
            if [then, otherwise] == [a, b] {
                (method, operands) = ("lesser", vec![a, b]);
            } else if [then, otherwise] == [b, a] {
                (method, operands) = ("greater", vec![b, a]);
            }
        }
        let Some((&receiver, others)) = operands.split_first() else { return first };
        let (mut expression, calls) = self.receiver(receiver);
        if matches!(step, Step::List(..)) {
            let statement = lists::statement(self.expansion, self.program, first, expression, self);
            self.statements.extend(statement);
            return first;
        }
        let (last, numbers) = self.horner_run(first);
        let arguments = if numbers.is_empty() {
            let argument = |(index, &operand): (usize, &Operand)| match index {
                0 if description.borrows => self.borrowed(operand),
                _ => self.owned(operand),
            };
            others.iter().enumerate().map(argument).collect()
        } else {
            let nearest = numbers.iter().map(|number| &number.nearest);
            let exact = numbers.iter().map(|number| &number.exact);
            method = "mul_add_each";
            vec![self.borrowed(others[0]), quote!([#(#nearest),*], &[#((#exact)),*])]
        };
        let method = super::name(method);
        expression.extend(quote!(.#method(#(#arguments),*)));
        self.chain = Some(Chain { step: last, calls: calls + 1, expression });
        last
    }

    /// The value on which the next call is made, and how many calls it holds already.
    fn receiver(&mut self, operand: Operand) -> (TokenStream, usize) {
        if let Some(Chain { step, calls, expression }) = self.chain.take() {
            if step == operand.step && self.readers[step] == 1 && calls < LONGEST_CHAIN {
                let negation = operand.negated.then(|| quote!(.neg()));
                return (quote!(#expression #negation), calls);
            }
            let name = temporary("t", step);
            self.statements.extend(quote!(let #name = #expression;));
        }
        (self.owned(operand), 0)
    }

    /// Of the steps from `first` on that each multiply the last result by one value and add a
    /// usual number: the last one, and the numbers. With no such step, `first` and no numbers.
    fn horner_run(&self, first: usize) -> (usize, Vec<Usual>) {
        let (steps, mut last, mut numbers) = (&self.program.steps, first, Vec::new());
        for (index, step) in steps.iter().enumerate().skip(first) {
            let &Step::MulAdd(value, x, addend) = step else {
                if matches!(step, Step::Constant(_)) { continue } else { break }
            };
            let continues = value == Operand { step: last, negated: false }
                && self.readers[last] == 1
                && matches!(steps[first], Step::MulAdd(_, factor, _) if factor == x);
            if numbers.len() == LONGEST_RUN || (index > first && !continues) {
                break;
            }
            let Some(number) = self.usual(addend) else { break };
            numbers.push(number);
            last = index;
        }
        (last, numbers)
    }

    fn usual(&self, operand: Operand) -> Option<Usual> {
        // The `const` integers have only `exact_number`, not its shorthands.
        let has_shorthands = !matches!(self.const_type, Some(Primitive::Integer(_)));
        Usual::of(self.program.constant(operand).filter(|_| has_shorthands)?, operand.negated)
    }

    fn owned(&self, operand: Operand) -> TokenStream {
        let lifted = &self.lifted;
        if let Some(Usual { nearest, exact }) = self.usual(operand) {
            return quote!(#lifted.number(#nearest, #exact));
        }
        if let Some(constant) = self.program.constant(operand) {
            let call = exact_number(constant, operand.negated);
            return quote!(#lifted.#call);
        }
        let name = name_of_step(self.program, operand.step, "x");
        let is_needed_again = self.readers[operand.step] > 1 || name == *lifted;
        let mut value = name.into_token_stream();
        value.extend(is_needed_again.then(|| quote!(.copy())));
        value.extend(operand.negated.then(|| quote!(.neg())));
        value
    }

    fn borrowed(&self, operand: Operand) -> TokenStream {
        if operand.negated || self.program.constant(operand).is_some() {
            let value = self.owned(operand);
            return quote!(&#value);
        }
        let name = name_of_step(self.program, operand.step, "x");
        quote!(&#name)
    }
}

impl Spelling for Steps<'_> {
    fn entry(&self, reference: TokenStream) -> TokenStream {
        let lifted = &self.lifted;
        if self.const_type.is_some() {
            return quote!(#lifted.input(*#reference));
        }
        quote!(#lifted.input(#LIBRARY::same_type(&#PROBE, ::core::clone::Clone::clone(#reference))))
    }

    fn copy(&self, name: &Ident) -> TokenStream {
        quote!(#name.copy())
    }

    fn add(&self, a: TokenStream, b: TokenStream) -> TokenStream {
        quote!(#a.add(#b))
    }

    fn sub(&self, a: TokenStream, b: TokenStream) -> TokenStream {
        quote!(#a.sub(#b))
    }

    // x86 reads only a subtraction's second operand from memory, so this order saves a load. The
    // negation folds into the multiply-add.
    fn entry_minus(&self, entry: TokenStream, other: TokenStream) -> TokenStream {
        quote!(#other.sub(#entry).neg())
    }

    fn mul(&self, a: TokenStream, b: &Ident) -> TokenStream {
        quote!(#a.mul(&#b))
    }

    fn mul_add(&self, a: TokenStream, b: &Ident, c: TokenStream) -> TokenStream {
        quote!(#a.mul_add(&#b, #c))
    }

    fn zero(&self, _: TokenStream) -> TokenStream {
        self.empty()
    }

    fn empty(&self) -> TokenStream {
        let (lifted, zero) = (&self.lifted, for_floats_only([0.0; 2]));
        quote!(#lifted.#zero)
    }
}
