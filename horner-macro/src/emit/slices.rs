//! A call over slices, with `x in xs`.
//!
//! The steps become a kernel: an item whose one method is generic over the type that does them. The
//! runtime's driver runs it on blocks of vectors. Under `numbers` the call is a plain loop.

use super::numbers::primitive_type;
use super::steps::Steps;
use super::{Expansion, LIBRARY, OwnName, PROBE, Programs, located, name, temporary};
use crate::number::Float;
use crate::schedule::{Program, Step, depth_after};
use crate::syntax::{Basis, Input, Scheme};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// A shorter program that gives the bits of the full one wherever the variable is in `range`. A
/// slice call runs it on each block whose points all are.
#[derive(Clone, Copy)]
pub struct UsualCase<'a> {
    pub program: &'a Program,
    /// The least and the greatest point. Both must be values of the float type, and may be infinite.
    pub range: [f64; 2],
}

/// Estrin's scheme on a list holds the powers of its argument and a sum for each level of its tree.
const LIVE_IN_ESTRIN: usize = 8;

/// The number of points, and the index of one of them.
const COUNT: OwnName = OwnName("__count");
const AT: OwnName = OwnName("__at");

impl Expansion<'_> {
    /// Borrows the slices, and runs the call over them. The other inputs are bound already, so they
    /// may have read from a slice that is about to be written.
    pub(super) fn over_slices(&self, usual: [Option<UsualCase>; 2]) -> TokenStream {
        let krate = self.krate;
        let (mut slices, mut borrows) = (Vec::new(), Vec::new());
        let into = self.call.options.into.as_ref();
        for (index, Input { value, place, .. }) in self.slices() {
            let at = Span::mixed_site().located_at(place.first);
            slices.push(self.points(index));
            borrows.push(match into {
                Some(_) => quote_spanned!(at=> &(#value)[..]),
                None => quote_spanned!(at=> (#value).horner_as_mut_slice()),
            });
        }
        for (index, value) in into.iter().flat_map(|into| &into.value).enumerate() {
            let at = location(value);
            slices.push(temporary("into", index));
            borrows.push(quote_spanned!(at=> (#value).horner_as_mut_slice()));
        }
        let work = if let Some((definition, body)) = self.by_operators() {
            let results = self.outputs();
            let names: Vec<_> = (0..results.len()).map(|index| temporary("y", index)).collect();
            let pattern = self.result(names.iter().map(|name| quote!(#name)).collect());
            let stores = results.iter().zip(&names).map(|(slice, y)| quote!(#slice[#AT] = #y;));
            let each = self.at_each_point(quote!(let #pattern = { #body }; #(#stores)*));
            quote!(#definition #each)
        } else {
            self.by_kernel(usual)
        };
        // A `match` keeps temporaries alive.
        quote! {
            use #krate::__private::{MutableSlice as _, SharedSlice as _};
            match (#(#borrows,)*) {
                (#(#slices,)*) => {
                    let #COUNT = #krate::__private::common_length([#(#slices.len()),*]);
                    #work
                }
            }
        }
    }

    fn slices(&self) -> impl Iterator<Item = (usize, &Input)> {
        self.values().filter(|(_, input)| input.is_slice)
    }

    /// The name of the slice that holds an input's points.
    fn points(&self, input: usize) -> Ident {
        if self.call.options.into.is_some() { temporary("in", input) } else { temporary("into", 0) }
    }

    fn outputs(&self) -> Vec<Ident> {
        let count = self.call.options.into.as_ref().map_or(1, |into| into.value.len());
        (0..count).map(|index| temporary("into", index)).collect()
    }

    /// A loop that binds the inputs as a scalar call does, and then runs `body`.
    fn at_each_point(&self, body: TokenStream) -> TokenStream {
        let krate = self.krate;
        let bindings = self.values().map(|(index, input)| {
            let (value, points) = (temporary("v", index), self.points(index));
            if input.is_slice {
                quote!(let #value = #krate::__private::Peek::at(&#points[#AT]).horner_value();)
            } else {
                quote!(let #value = ::core::clone::Clone::clone(&#value);)
            }
        });
        quote!(for #AT in 0..#COUNT { #(#bindings)* #body })
    }

    /// The checks of a scalar call, the kernel, and the call of the driver.
    fn by_kernel(&self, usual: [Option<UsualCase>; 2]) -> TokenStream {
        let start = match self.primitive.map(primitive_type) {
            Some(ty) => quote!(<#ty>::of_context()),
            None => {
                let first = self.slices().map(|(index, _)| self.points(index)).take(1);
                quote!(of_slice(#(#first)*))
            }
        };
        let mut checks = self.check_classes();
        checks.extend(self.check_target());
        if let Some(range) = self.check_range() {
            // The range is checked apart, and only in a debug build. Otherwise this loop is empty.
            let inputs = self.lift_inputs();
            checks.extend(self.at_each_point(quote!(#inputs #range)));
        }

        // A slice or a value of another type is reported at its own tokens.
        let checked = |function: &str, value: Ident, at: Span| {
            let (function, value) = (located(&name(function), at), located(&value, at));
            quote_spanned!(value.span()=> #LIBRARY::#function(&#PROBE, #value))
        };
        let (mut fields, mut inputs) = (Vec::new(), Vec::new());
        let into = self.call.options.into.as_ref();
        for (index, input) in self.call.inputs.iter().enumerate() {
            let at = input.place.first;
            if input.is_list {
                let (list, shape) = (temporary("list", index), temporary("shape", index));
                let list = checked("same_items", list, at);
                fields.push(quote!((#list, #shape)));
            } else if !input.is_slice {
                fields.push(checked("same_type", temporary("v", index), at));
            } else if into.is_some() {
                let points = checked("same_items", self.points(index), at);
                inputs.push(quote!(::core::option::Option::Some(#points)));
            } else {
                inputs.push(quote!(::core::option::Option::None));
            }
        }
        let places: Vec<_> = match into {
            Some(into) => into.value.iter().map(location).collect(),
            None => self.slices().map(|(_, input)| input.place.first).collect(),
        };
        let outputs = self.outputs().into_iter().zip(places);
        let outputs = outputs.map(|(output, at)| checked("same_items_mut", output, at));
        let (kernel, lifted, lift) = (self.kernel(usual), self.lifted(), self.lift());
        let body = quote! {
            #checks
            #kernel
            let #lifted = #lift(#PROBE.horner_zero());
            #LIBRARY::run_slices(
                &#lifted,
                &__Kernel(::core::marker::PhantomData, #(#fields),*),
                #LIBRARY::Slices { inputs: [#(#inputs),*], outputs: [#(#outputs),*] },
            );
        };
        self.with_probe(start, body)
    }

    /// The type `__Kernel`, whose fields are the lists and the values that are not slices.
    fn kernel(&self, usual: [Option<UsualCase>; 2]) -> TokenStream {
        let (mut fields, mut shapes, mut slices) = (Vec::new(), Vec::new(), 0_usize);
        let points = name("__points");
        let mut bindings = quote!(let #PROBE = #LIBRARY::Probe::<__T>::of_context(););
        for (index, input) in self.call.inputs.iter().enumerate() {
            let (x, field) = (temporary("x", index), syn::Index::from(fields.len() + 1));
            if input.is_slice {
                bindings.extend(quote!(let #x = #points.read(#slices);));
                slices += 1;
            } else if input.is_list {
                let [list, shape, of] =
                    ["list", "shape", "Shape"].map(|stem| temporary(stem, index));
                bindings.extend(quote! {
                    let #list = self.#field.0;
                    let #shape = #LIBRARY::InBlocks::<#of>(::core::marker::PhantomData);
                });
                fields.push(quote!((&'a [__T], #of)));
                shapes.push(of);
            } else {
                bindings
                    .extend(quote!(let #x = __A::new(::core::clone::Clone::clone(&self.#field));));
                fields.push(quote!(__T));
            }
        }
        let method = |method: &str, programs: Programs| {
            let method = name(method);
            let body = self.for_the_type(programs, |program| {
                let (statements, outputs) = Steps::emit(self, program);
                let indices = 0..outputs.len();
                quote!(#statements #(#points.write(#indices, #outputs);)*)
            });
            let body = body.unwrap_or_else(|| quote!(::core::unreachable!()));
            quote! {
                #[inline(always)]
                fn #method<__A: #LIBRARY::Arithmetic<__T>>(&self, #points: &mut impl #LIBRARY::Points<__A>) {
                    #bindings #body
                }
            }
        };
        let shortest = Float::ALL.map(|float| {
            usual[float as usize].map(|case| case.program).or(self.programs.of(float))
        });
        let run = method("run", self.programs);
        let has_usual = usual.iter().any(Option::is_some);
        let run_usual = has_usual.then(|| method("run_usual", Programs::ByFloat(shortest)));
        let outlines = Float::ALL.map(|float| match shortest[float as usize] {
            Some(program) => self.outline(program, usual[float as usize]),
            None => quote!(#LIBRARY::Outline::new(0, 0, 1)),
        });
        let [at_baseline, above] = [false, true].map(|above| self.fusion(quote!(#above)));
        let length = quote!(#LIBRARY::Length);
        quote! {
            struct __Kernel<'a, __T, #(#shapes),*>(::core::marker::PhantomData<&'a __T>, #(#fields),*);
            impl<__T: ::core::clone::Clone, #(#shapes: #length),*>
                #LIBRARY::Kernel<__T> for __Kernel<'_, __T, #(#shapes),*>
            {
                type AtBaseline = #at_baseline;
                type AboveBaseline = #above;
                const OUTLINES: [#LIBRARY::Outline; 2] = [#(#outlines),*];
                #run #run_usual
            }
        }
    }

    /// The runtime's `Outline` of a program, from which it picks how many vectors run side by side.
    fn outline(&self, program: &Program, usual: Option<UsualCase>) -> TokenStream {
        let is_estrin = self.call.options.given_scheme() == Some(Scheme::Estrin);
        let (mut varies, mut depths) = (Vec::new(), Vec::new());
        let (mut steps, mut live, mut most_live) = (0, self.slices().count(), 1);
        let (mut unread, mut lists) = (program.readers(), Vec::new());
        for (index, &step) in program.steps.iter().enumerate() {
            let mut varying = step.operands();
            varying.retain(|operand| varies[operand.step]);
            let is_point = matches!(step, Step::Input(input) if self.call.inputs[input].is_slice);
            varies.push(is_point || !varying.is_empty());
            depths.push(if varies[index] { depth_after(step, &depths) } else { 0 });
            if varying.is_empty() {
                continue;
            }
            if let Step::List(list, _) = step {
                // The loop computes every lower order too, and Clenshaw's keeps two values of each.
                let orders = list.order as usize + 1;
                let in_loop = match list.basis {
                    Basis::Chebyshev => 2 * orders,
                    _ if orders == 1 && is_estrin => LIVE_IN_ESTRIN,
                    _ => orders,
                };
                most_live = most_live.max(live + in_loop);
                lists.push(temporary("Shape", list.input));
            }
            for operand in varying {
                unread[operand.step] -= 1;
                live -= usize::from(unread[operand.step] == 0);
            }
            live += 1;
            most_live = most_live.max(live);
            steps += step.description().cost.operations;
        }
        let depth = depths.into_iter().max().unwrap_or(0);
        let range = usual.map(|UsualCase { range, .. }| {
            let [low, high] = range.map(|end| end.to_bits());
            quote!(.with_usual(#low, #high))
        });
        quote!(#LIBRARY::Outline::new(#steps, #depth, #most_live) #(.with_list(#lists::KNOWN))* #range)
    }
}

/// Where an expression of the user's starts.
fn location(expression: &TokenStream) -> Span {
    let first = expression.clone().into_iter().next();
    Span::mixed_site().located_at(first.map_or_else(Span::call_site, |token| token.span()))
}
