use horner_runtime::poly;

fn many_as_one(array: [f32; 2], shared: &[f64], mutable: &mut [f64], owned: Vec<f32>) {
    poly!(x^2 + 1, x = array);
    poly!(x^2 + 1, x = shared);
    poly!(x^2 + 1, x = mutable);
    poly!(x^2 + 1, x = &owned);
}

fn nowhere_to_write(xs: &[f32], owned: Vec<f32>) {
    poly!(x^2 + 1, x in xs);
    poly!(x^2 + 1, x in &owned);
    poly!(x^2 + 1, x in xs; into = &owned);
}

fn other_types(xs: &mut [f32], doubles: &mut [f64], whole: &mut [i32], text: &mut [String]) {
    poly!(x^2 + 1, x in xs; into = doubles);
    poly!(x^2 + a, x in xs, a = 1_f64);
    poly!(0.5x, x in whole);
    poly!(x^2, x in text);
}

fn too_few_outputs(xs: &[f32], ys: &mut [f32]) {
    horner_runtime::derivs!(x^2 + 1, x in xs; into = [ys]);
}

fn main() {}
