// Each test's name, and the case it runs. Written by `grader handout`.

tests! {
    build_makes_an_optimal_code, build:
    all_bytes "all-bytes",
    fibonacci "fibonacci",
    gophers "gophers",
    handout_example "handout-example",
    high_bytes "high-bytes",
    large_counts "large-counts",
    long_text "long-text",
    printable "printable",
    two_symbols "two-symbols",
    zero_byte "zero-byte",
}

tests! {
    load_keeps_the_code, load:
    all_bytes "all-bytes",
    fibonacci "fibonacci",
    gophers "gophers",
    handout_example "handout-example",
    high_bytes "high-bytes",
    large_counts "large-counts",
    long_paths "long-paths",
    long_text "long-text",
    no_bits "no-bits",
    printable "printable",
    two_symbols "two-symbols",
    zero_byte "zero-byte",
}

tests! {
    translate_restores_the_text, translate:
    all_bytes "all-bytes",
    gophers "gophers",
    handout_example "handout-example",
    high_bytes "high-bytes",
    long_paths "long-paths",
    long_text "long-text",
    no_bits "no-bits",
    printable "printable",
    two_symbols "two-symbols",
    zero_byte "zero-byte",
}
