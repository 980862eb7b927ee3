//! The manual. Its pages are the files in the package's folder `docs`.

macro_rules! pages {
    ($($name:ident)*) => {$(
        #[doc = horner_macro::manual_page!($name)]
        pub mod $name {}
    )*};
}

pages! {
    recipes notation lists slices approx schemes dispatch accuracy types runtime oracle targets performance
    architecture
}
