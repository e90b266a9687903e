# Reads rustdoc's pages, which hold just what a user can see, and prints each public item. Fails if
#  - an item, method or constant has no example that runs and asserts. That of its type or trait
#    serves for a `new` and for what an implementor must write;
#  - a struct or enum is not `Debug`;
#  - an enum, or a struct with named public fields, is not `#[non_exhaustive]`.

BEGIN { RS = "<" }

function complain(name, fault) {
    print name " " fault >"/dev/stderr"
    failed = 1
}

function end_member() {
    if (member != "" && !shown && !may_share) complain(member, "has no example that runs and asserts")
    member = ""
    shown = 0
}

function end_page() {
    end_member()
    if (page == "") return
    if (kind ~ /^(struct|enum)$/ && !debug) complain(page, "is not Debug")
    if ((kind == "enum" || fields) && !open) complain(page, "is not #[non_exhaustive]")
}

FNR == 1 {
    end_page()
    page = FILENAME
    kind = "mod"
    if (!sub(/\/index\.html$/, "", page)) {
        sub(/\.html$/, "", page)
        kind = page
        gsub(/.*\/|\..*/, "", kind)
        sub(/[a-z]+\./, "", page)
    }
    gsub(/\//, "::", page)
    if (kind == "macro") page = page "!"
    debug = fields = open = 0
    own = 1
}

/^meta http-equiv="refresh"/ { page = "" }
page == "" { next }

/^section id="main-content"/ { print page " (" kind ")"; member = page; may_share = 0 }
/#\[non_exhaustive\]/ && member == page { open = 1 }
/^section id="impl-Debug-for/ { debug = 1 }

# Only these parts of a page list the item's own members.
/^h2 id="[^"]*" class="[^"]*section-header/ {
    end_member()
    own = /^h2 id="(fields|variants|implementations|required-|provided-)/ && kind != "type"
    required = /^h2 id="required-/
}

own && /^(section|span) id="[a-z]+\.[A-Za-z0-9_.]+"/ {
    end_member()
    split($0, quoted, "\"")
    name = quoted[2]
    sub(/^[a-z]+\./, "", name)
    if (name ~ /\.field\./) sub(/\.field/, "", name)
    print page "::" name
    if (quoted[2] ~ /^structfield\.[a-z]/) fields = 1
    if (quoted[2] !~ /^(variant|structfield)/) member = page "::" name
    may_share = required || name == "new"
}

/^div class="example-wrap/ { runs = /^div class="example-wrap"/ }
/^pre class="rust rust-example-rendered"/ { in_example = runs }
/^\/pre>/ { in_example = 0 }
in_example && /^span class="macro">assert/ { shown = 1 }

END {
    end_page()
    exit failed
}
