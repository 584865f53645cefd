//! Huffman coding in the file formats of six university courses.
