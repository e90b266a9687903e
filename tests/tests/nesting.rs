//! A level of nesting takes the same stack however many variants its enum has.

#[macro_use]
#[path = "large/support.rs"]
mod support;

use std::{rc::Rc, sync::Arc};

use polywire::{ErrorKind::LimitExceeded, Format, Limits, Polywire};

use support::{fails, on_usual_thread, reread};

macro_rules! syntax_tree {
    ($($variant:ident $id:literal)*) => {
        #[derive(Polywire)]
        enum Tree {
            #[schema(0)]
            Leaf,
            #[schema(300)]
            _Wide([String; 8]),
            $(#[schema($id)] $variant(Box<Tree>, u8),)*
        }
    };
}

syntax_tree! {
    V1 1 V2 2 V3 3 V4 4 V5 5 V6 6 V7 7 V8 8 V9 9 V10 10 V11 11 V12 12
    V13 13 V14 14 V15 15 V16 16 V17 17 V18 18 V19 19 V20 20 V21 21 V22 22 V23 23 V24 24
    V25 25 V26 26 V27 27 V28 28 V29 29 V30 30 V31 31 V32 32 V33 33 V34 34 V35 35 V36 36
    V37 37 V38 38 V39 39 V40 40 V41 41 V42 42 V43 43 V44 44 V45 45 V46 46 V47 47 V48 48
    V49 49 V50 50 V51 51 V52 52 V53 53 V54 54 V55 55 V56 56 V57 57 V58 58 V59 59 V60 60
    V61 61 V62 62 V63 63 V64 64 V65 65 V66 66 V67 67 V68 68 V69 69 V70 70 V71 71 V72 72
    V73 73 V74 74 V75 75 V76 76 V77 77 V78 78 V79 79 V80 80 V81 81 V82 82 V83 83 V84 84
    V85 85 V86 86 V87 87 V88 88 V89 89 V90 90 V91 91 V92 92 V93 93 V94 94 V95 95 V96 96
    V97 97 V98 98 V99 99 V100 100 V101 101 V102 102 V103 103 V104 104 V105 105 V106 106 V107 107 V108 108
    V109 109 V110 110 V111 111 V112 112 V113 113 V114 114 V115 115 V116 116 V117 117 V118 118 V119 119 V120 120
    V121 121 V122 122 V123 123 V124 124 V125 125 V126 126 V127 127 V128 128 V129 129 V130 130 V131 131 V132 132
    V133 133 V134 134 V135 135 V136 136 V137 137 V138 138 V139 139 V140 140 V141 141 V142 142 V143 143 V144 144
    V145 145 V146 146 V147 147 V148 148 V149 149 V150 150 V151 151 V152 152 V153 153 V154 154 V155 155 V156 156
    V157 157 V158 158 V159 159 V160 160 V161 161 V162 162 V163 163 V164 164 V165 165 V166 166 V167 167 V168 168
    V169 169 V170 170 V171 171 V172 172 V173 173 V174 174 V175 175 V176 176 V177 177 V178 178 V179 179 V180 180
    V181 181 V182 182 V183 183 V184 184 V185 185 V186 186 V187 187 V188 188 V189 189 V190 190 V191 191 V192 192
    V193 193 V194 194 V195 195 V196 196 V197 197 V198 198 V199 199 V200 200 V201 201 V202 202 V203 203 V204 204
    V205 205 V206 206 V207 207 V208 208 V209 209 V210 210 V211 211 V212 212 V213 213 V214 214 V215 215 V216 216
    V217 217 V218 218 V219 219 V220 220 V221 221 V222 222 V223 223 V224 224 V225 225 V226 226 V227 227 V228 228
    V229 229 V230 230 V231 231 V232 232 V233 233 V234 234 V235 235 V236 236 V237 237 V238 238 V239 239 V240 240
    V241 241 V242 242 V243 243 V244 244 V245 245 V246 246 V247 247 V248 248 V249 249 V250 250 V251 251 V252 252
    V253 253 V254 254 V255 255 V256 256 V257 257 V258 258 V259 259 V260 260 V261 261 V262 262 V263 263 V264 264
    V265 265 V266 266 V267 267 V268 268 V269 269 V270 270 V271 271 V272 272 V273 273 V274 274 V275 275 V276 276
    V277 277 V278 278 V279 279 V280 280 V281 281 V282 282 V283 283 V284 284 V285 285 V286 286 V287 287 V288 288
    V289 289 V290 290 V291 291 V292 292 V293 293 V294 294 V295 295 V296 296 V297 297 V298 298 V299 299
}

/// The shape of a SQL parser's: values of hundreds of bytes, and recursion through structs and lists.
#[derive(Polywire, PartialEq, Debug, Clone)]
#[allow(clippy::large_enum_variant)]
enum Expr {
    #[schema(0)]
    Null,
    #[schema(1)]
    Binary(Box<Expr>, u8, Box<Expr>),
    #[schema(2)]
    Call(Call),
    #[schema(3)]
    Subquery(Box<Select>),
}

#[derive(Polywire, PartialEq, Debug, Clone, Default)]
struct Call {
    #[field(0)]
    name: [String; 13],
    #[field(1)]
    arguments: Vec<Expr>,
}

#[derive(Polywire, PartialEq, Debug, Clone, Default)]
struct Select {
    #[field(0)]
    filter: Option<Expr>,
    #[field(1)]
    having: Option<Expr>,
    #[field(2)]
    rest: [Option<Expr>; 4],
}

/// Calltable has no variant ids above 255.
fn tree(levels: usize) -> Tree {
    (1..levels)
        .fold(Tree::Leaf, |inner, level| [Tree::V1, Tree::V150, Tree::V255][level % 3](Box::new(inner), level as u8))
}

#[test]
fn an_enum_of_301_variants_nests_256_levels() {
    fn check(format: impl Format) {
        let (mut tree_read, mut levels) = (&reread(&format, &tree(256)), 256);
        while let (Tree::V1(inner, level), 0) | (Tree::V150(inner, level), 1) | (Tree::V255(inner, level), 2) =
            (tree_read, (levels - 1) % 3)
        {
            (tree_read, levels) = (inner, levels - 1);
            assert_eq!(usize::from(*level), levels);
        }
        assert!(levels == 1 && matches!(tree_read, Tree::Leaf));
        fails(format.encode(&tree(257)), LimitExceeded, "with_depth");
        let deeper = format.clone().with_limits(Limits::default().with_depth(257)).encode(&tree(257)).unwrap();
        fails(format.decode::<Tree>(&deeper), LimitExceeded, "with_depth");
    }
    on_usual_thread(|| {
        in_every_format!(check);
    });
}

/// Each is as deep as the default limit allows.
fn expressions() -> [Expr; 3] {
    let nest = |times, wrap: fn(Expr) -> Expr| (0..times).fold(Expr::Null, |inner, _| wrap(inner));
    [
        nest(255, |inner| Expr::Binary(Box::new(inner), 1, Box::new(Expr::Null))),
        nest(85, |inner| Expr::Call(Call { arguments: vec![inner], ..Call::default() })),
        nest(127, |inner| Expr::Subquery(Box::new(Select { filter: Some(inner), ..Select::default() }))),
    ]
}

#[test]
fn an_enum_of_hundreds_of_bytes_nests_256_levels() {
    fn check(format: impl Format) {
        assert!(size_of::<Expr>() > 320 && size_of::<Select>() > 2000);
        for expr in expressions() {
            assert!(reread::<Expr>(&format, &expr) == expr);
        }
    }
    on_usual_thread(|| {
        in_every_format!(check);
    });
}

#[derive(Polywire, PartialEq)]
#[allow(clippy::redundant_allocation)]
enum Term {
    #[schema(0)]
    End,
    #[schema(1)]
    Counted(Rc<Term>, String),
    #[schema(2)]
    Atomic(Arc<Term>, String),
}

#[allow(clippy::arc_with_non_send_sync)]
fn shared() -> [Term; 2] {
    [
        (1..256).fold(Term::End, |inner, _| Term::Counted(Rc::new(inner), String::new())),
        (1..256).fold(Term::End, |inner, _| Term::Atomic(Arc::new(inner), String::new())),
    ]
}

#[test]
fn an_enum_nests_256_levels_through_shared_pointers() {
    fn check(format: impl Format) {
        shared().iter().for_each(|term| assert!(reread::<Term>(&format, term) == *term));
    }
    on_usual_thread(|| {
        in_every_format!(check);
    });
}
