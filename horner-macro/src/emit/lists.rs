//! The loop over a Rust list, whose length and entries the macro cannot see.

use super::{Expansion, LIBRARY, OwnName, name, temporary};
use crate::schedule::{ListOrder, Program, Step};
use crate::syntax::{Basis, Scheme};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

/// Estrin's scheme joins up to 2⁵ entries in one tree. Horner's rule joins the trees.
const TREE_LEVELS: usize = 5;

const LENGTH: OwnName = OwnName("__length");
/// The loop's counter.
const K: OwnName = OwnName("__k");

/// How the steps of a loop are written: as the runtime's methods, or as operators.
pub trait Spelling {
    /// An entry as a value, given a reference to it.
    fn entry(&self, reference: TokenStream) -> TokenStream;
    fn copy(&self, name: &Ident) -> TokenStream;
    fn add(&self, a: TokenStream, b: TokenStream) -> TokenStream;
    fn sub(&self, a: TokenStream, b: TokenStream) -> TokenStream;
    /// `entry - other`, as the addend of a multiply-add.
    fn entry_minus(&self, entry: TokenStream, other: TokenStream) -> TokenStream {
        self.sub(entry, other)
    }
    fn mul(&self, a: TokenStream, b: &Ident) -> TokenStream;
    fn mul_add(&self, a: TokenStream, b: &Ident, c: TokenStream) -> TokenStream;
    /// Zero in the type of the entries. `entry` is one of them.
    fn zero(&self, entry: TokenStream) -> TokenStream;
    /// The value of an empty list.
    fn empty(&self) -> TokenStream;
}

/// The statement that computes the list step `first`, and with it the list's other orders at the
/// same argument. It is empty if an earlier step has done that.
pub fn statement(
    expansion: &Expansion,
    program: &Program,
    first: usize,
    argument: TokenStream,
    spelling: &dyn Spelling,
) -> TokenStream {
    let Step::List(ListOrder { input, basis, .. }, x) = program.steps[first] else {
        return TokenStream::new();
    };
    let mut names = Vec::new();
    for (index, &other) in program.steps.iter().enumerate() {
        let Step::List(ListOrder { order, .. }, _) = other else { continue };
        if other == Step::List(ListOrder { input, basis, order }, x) {
            if index < first {
                return TokenStream::new();
            }
            names.resize(names.len().max(order as usize + 1), quote!(_));
            names[order as usize] = temporary("t", index).into_token_stream();
        }
    }
    let (list, x) = (temporary("list", input), &name("__argument"));
    let is_const = expansion.const_type().is_some();
    let is_estrin = expansion.call.options.given_scheme() == Some(Scheme::Estrin);
    let list_loop = Loop { spelling, is_const, input, basis, orders: names.len(), x };
    let orders = match basis {
        Basis::Chebyshev => list_loop.clenshaw(),
        _ if is_estrin && names.len() == 1 => list_loop.estrin(),
        _ => list_loop.triangle(),
    };
    let empty = vec![spelling.empty(); names.len()];
    quote! {
        let [#(#names),*] = {
            let (#x, #LENGTH) = (#argument, #list.len());
            if #LENGTH == 0 { [#(#empty),*] } else { #orders }
        };
    }
}

/// Each algorithm gives an array of the Taylor coefficients, for a list that is not empty.
struct Loop<'a> {
    spelling: &'a dyn Spelling,
    /// True if the loop must work in `const`, where it can use no closure.
    is_const: bool,
    input: usize,
    basis: Basis,
    orders: usize,
    x: &'a Ident,
}

impl Loop<'_> {
    /// The coefficient of the term of that degree.
    fn entry(&self, degree: TokenStream) -> TokenStream {
        let list = temporary("list", self.input);
        self.spelling.entry(match self.basis {
            Basis::Descending => quote!(&#list[#LENGTH - 1 - (#degree)]),
            _ => quote!(&#list[#degree]),
        })
    }

    /// The entry that is `steps` below the leading one.
    fn below_top(&self, steps: TokenStream) -> TokenStream {
        self.entry(quote!(#LENGTH - 1 - (#steps)))
    }

    fn names(&self, stem: &str) -> Vec<Ident> {
        (0..self.orders).map(|order| temporary(stem, order)).collect()
    }

    /// Sets `names` to `start`, and then to `next` for each `__k` in `0..count`.
    fn repeat(
        &self,
        names: &[Ident],
        start: &[TokenStream],
        count: TokenStream,
        next: &[TokenStream],
    ) -> TokenStream {
        if self.is_const {
            return quote! {
                let ([#(mut #names),*], mut #K) = ([#(#start),*], 0);
                while #K < #count {
                    [#(#names),*] = [#(#next),*];
                    #K += 1;
                }
            };
        }
        let shape = temporary("shape", self.input);
        quote! {
            let [#(#names),*] = #LIBRARY::fold(&#shape, #count, [#(#start),*],
                #[inline(always)] |[#(#names),*], #K| [#(#next),*]);
        }
    }

    /// The extended Horner triangle, column by column. With one order it is Horner's rule.
    ///
    /// Each row starts at the leading entry, one column later than the row above, so that no zero
    /// multiplies an infinite argument.
    fn triangle(&self) -> TokenStream {
        let Self { spelling, x, .. } = *self;
        let (rows, leading) = (self.names("row"), self.below_top(quote!(0)));
        let entry = self.below_top(quote!(#K + 1));
        let mut next = vec![spelling.mul_add(spelling.copy(&rows[0]), x, entry)];
        let (mut results, zero) = (vec![rows[0].to_token_stream()], spelling.zero(leading.clone()));
        for (order, row) in rows.iter().enumerate().skip(1) {
            let step = spelling.mul_add(spelling.copy(row), x, spelling.copy(&rows[order - 1]));
            let (waiting, column) = (spelling.copy(row), Literal::usize_unsuffixed(order));
            next.push(quote!(if #K < #column { #waiting } else { #step }));
            results.push(quote!(if #LENGTH > #order { #row } else { #zero }));
        }
        let steps = self.repeat(&rows, &vec![leading; self.orders], quote!(#LENGTH - 1), &next);
        quote!(#steps [#(#results),*])
    }

    /// Clenshaw's recurrence `b[k] = 2x*b[k+1] + (c[k] - b[k+2])`, on Taylor series in `x`. The
    /// last step takes `x` for `2x`.
    fn clenshaw(&self) -> TokenStream {
        let Self { spelling, x, .. } = *self;
        let (next, after_next, doubled) =
            (self.names("next"), self.names("after"), name("__doubled"));
        let step = |factor: &Ident, entry: TokenStream| {
            let order = |order: usize| {
                // The factor's own slope carries each order into the next.
                let lower = || spelling.copy(&next[order - 1]);
                let after = after_next[order].to_token_stream();
                let rest = match order {
                    0 => spelling.entry_minus(entry.clone(), after),
                    _ if factor == x => spelling.sub(lower(), after),
                    _ => spelling.sub(spelling.add(lower(), lower()), after),
                };
                spelling.mul_add(spelling.copy(&next[order]), factor, rest)
            };
            (0..self.orders).map(order).collect::<Vec<_>>()
        };
        let leading = self.below_top(quote!(0));
        let mut start = vec![spelling.zero(leading.clone()); 2 * self.orders];
        start[0] = leading;
        let mut state = step(&doubled, self.below_top(quote!(#K + 1)));
        state.extend(next.iter().map(ToTokens::to_token_stream));
        let steps =
            self.repeat(&[&next[..], &after_next].concat(), &start, quote!(#LENGTH - 2), &state);
        let (constant, last) = (&start[..self.orders], step(x, self.entry(quote!(0))));
        let twice = spelling.add(spelling.copy(x), spelling.copy(x));
        quote!(if #LENGTH == 1 { [#(#constant),*] } else { let #doubled = #twice; #steps [#(#last),*] })
    }

    fn estrin(&self) -> TokenStream {
        let Self { spelling, x, .. } = *self;
        let (mut squares, mut statements) = (vec![x.clone()], TokenStream::new());
        for level in 1..=TREE_LEVELS {
            // A square that is not needed is not computed, because it could overflow and panic.
            let (square, root) = (temporary("square", level), &squares[level - 1]);
            let (product, unused) = (spelling.mul(spelling.copy(root), root), spelling.copy(root));
            let needed_past = 1_usize << level;
            let value = quote!(if #LENGTH > #needed_past { #product } else { #unused });
            statements.extend(quote!(let #square = #value;));
            squares.push(square);
        }
        let (sum, base, trees) = (name("__sum"), name("__base"), name("__trees"));
        let (tree, size) = (self.tree(&base, 0, &squares[..TREE_LEVELS]), 1_usize << TREE_LEVELS);
        let top = quote!({ let #base = #trees * #size; #tree });
        let lower = quote!({ let #base = (#trees - 1 - #K) * #size; #tree });
        let next = spelling.mul_add(sum.to_token_stream(), &squares[TREE_LEVELS], lower);
        let steps = self.repeat(std::slice::from_ref(&sum), &[top], quote!(#trees), &[next]);
        quote!(#statements let #trees = (#LENGTH - 1) / #size; #steps [#sum])
    }

    /// The entries from `base + offset` on, as many as these squares can join.
    fn tree(&self, base: &Ident, offset: usize, squares: &[Ident]) -> TokenStream {
        let Some((square, lower)) = squares.split_last() else {
            return self.entry(quote!(#base + #offset));
        };
        let (middle, low) = (offset + (1 << lower.len()), name("__low"));
        let (low_tree, high_tree) =
            (self.tree(base, offset, lower), self.tree(base, middle, lower));
        let joined = self.spelling.mul_add(high_tree, square, low.to_token_stream());
        quote!(({ let #low = #low_tree; if #base + #middle < #LENGTH { #joined } else { #low } }))
    }
}
