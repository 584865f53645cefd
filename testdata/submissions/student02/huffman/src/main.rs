use my_huffman::HuffmanCode;

fn main() {
    let mut counts = [0; 256];
    for b in "mississippi".bytes() {
        counts[b as usize] += 1;
    }
    HuffmanCode::from_counts(&counts).save(&mut std::io::stdout()).unwrap();
}
