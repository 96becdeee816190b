//! Counts vector multiplications for `scripts/limit`, in a build with the cfg `count_products`. Otherwise it is nothing.

#[cfg(count_products)]
thread_local!(static PRODUCTS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });

#[cfg(any(test, target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
pub fn tally(_products: u64) {
    #[cfg(count_products)]
    PRODUCTS.set(PRODUCTS.get() + _products);
}

/// The carry-less and modular products of words that this thread has made in vectors.
#[cfg(count_products)]
pub fn products_counted() -> u64 {
    PRODUCTS.get()
}
