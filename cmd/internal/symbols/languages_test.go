package symbols

import (
	"fmt"
	"strings"
	"testing"
)

// A sample's want lists its symbols, parted by "; ", each as "kind Parent.name first-last".
type sample struct {
	path, source, want string
}

var samples = []sample{
	{"a.go", `package a

// Cart is documented.
type Cart[T any] struct {
	items []T
}

func (c *Cart[T]) Add(item T) {
	f := func() {}
}

type Payer interface {
	Pay() error
}

const Limit, _ = 3, 4
`, "struct Cart 4-6; method Cart.Add 8-10; interface Payer 12-14; method Payer.Pay 13-13; constant Limit 16-16"},
	{"broken.go", "package a\n\nfunc half( {\n\nfunc Whole() {\n}\n", "function half 3-3; function Whole 5-6"},

	{"a.py", `@dataclass
class Cart(Base):
    """def fake():"""

    async def add(
        self,
    ):
        def inner(): pass
        return """
class Fake:
"""

# def commented():
def total(): return 1
`, "class Cart 2-11; method Cart.add 5-11; function add.inner 8-8; function total 14-14"},
	{"lambda.py", "twice = lambda n=1: (\n  2 * n)\nsort(\n  key=lambda n: n)\nrow.key = lambda: 1\n", "function twice 1-2"},

	{"a.js", `export const add = async (a, b) => {
  return /}/.test(` + "`function fake() { ${a}`" + `);
};
Cart.prototype.clear = function () {};
const api = { get() {}, put: () => 1 };
if (ready) { run(); }
class Cart extends Base {
  #count = () => 0
  static *items() {}
}
`, "function add 1-3; method Cart.clear 4-4; method api.get 5-5; method api.put 5-5; " +
		"class Cart 7-10; method Cart.#count 8-8; method Cart.items 9-9"},
	{"mixin.js", "use(class extends Base {\n  one() {}\n  two() {}\n})\n", "method one 2-2; method two 3-3"},
	{"a.jsx", `const Row = React.memo(({ name }) => (
  <p>Don't {name} :-(</p>
));
export default function () {}
`, "function Row 1-3; function default 4-4"},
	{"a.ts", `interface Payer {
  pay(sum: number): void
}
type Pair<T> = [T, T]
enum Kind { A }
export function parse<T>(text: string): { value: T } {
  return <T>text
}
export const LIMIT = 3
`, "interface Payer 1-3; method Payer.pay 2-2; type Pair 4-4; enum Kind 5-5; function parse 6-8; constant LIMIT 9-9"},
	{"a.tsx", "const List = <T,>(items: T[]) => <ul>it's</ul>;\nfunction after() {}\n", "function List 1-1; function after 2-2"},

	{"a.rs", `#[derive(Debug)]
pub struct Cart<'a>(&'a str);
impl<'a> fmt::Display for Cart<'a> {
    fn fmt(&self) -> impl Iterator {
        let _ = (r#"fn fake() {"#, '{'); /* /* */ fn nested() {} */
    }
}
trait Pay { fn pay(&self); }
macro_rules! make { () => { fn made() {} } }
const LIMIT: u8 = 3;
`, "struct Cart 2-2; method Cart.fmt 4-6; trait Pay 8-8; method Pay.pay 8-8; macro make 9-9; constant LIMIT 10-10"},

	{"A.java", `@Entity(name = "cart")
public class Cart<T> {
  private int count = compute(1);
  Cart() {}
  @Override
  public <R> List<R> map(Function<T, R> f) throws IOException {
    if (f == null) { return null; }
  }
  enum Kind { A(1) {}, B(2); int code() { return 0; } }
  record Pair(int a) {}
}
enum Empty {}
interface Payer { void pay(); }
`, "class Cart 2-11; method Cart.Cart 4-4; method Cart.map 6-8; enum Cart.Kind 9-9; method Kind.code 9-9; class Cart.Pair 10-10; " +
		"enum Empty 12-12; interface Payer 13-13; method Payer.pay 13-13"},

	{"a.c", `#define MAX(a, b) \
	((a) > (b) ? (a) : (b))
int prototype(void);
typedef struct { int x; } point;
typedef void (*callback)(int);
static struct node *
find(int key)
{
#ifdef FAST
	if (key) {
#else
	if (!key) {
#endif
	}
}
#if 0
void dead(void) {}
#endif
int old(a) int a; { return a; }
`, "macro MAX 1-2; type point 4-4; type callback 5-5; function find 6-15; function old 19-19"},
	{"a.cpp", `namespace shop {
class EXPORT Cart final : public Base {
 public:
  Cart() : count_{0} {}
  bool operator==(const Cart& other) const { return true; }
  void Clear();
};
Cart::~Cart() { auto s = R"(})"; }
using Id = int;
}
`, "module shop 1-10; class shop.Cart 2-7; method Cart.Cart 4-4; method Cart.operator== 5-5; method Cart.~Cart 8-8; type shop.Id 9-9"},

	{"A.cs", `namespace Shop {
  [Serializable]
  public sealed class Cart<T> where T : class {
    public int Count { get; set; }
    public string? Name(object? key) => @"\";
    void IDisposable.Dispose() {
      using (var x = Open()) { }
    }
  }
}
`, "module Shop 1-10; class Shop.Cart 3-9; property Cart.Count 4-4; method Cart.Name 5-5; method Cart.Dispose 6-8"},

	{"a.rb", `module Shop
  class Cart < Base
    def self.build(text = <<~SQL)
      def fake
    SQL
      return if text.empty?
      while busy? do wait end
    end

    def empty? = items.size == 0
    def [](key) { end: :end } end
  end
end
`, "module Shop 1-13; class Shop.Cart 2-12; method Cart.build 3-8; method Cart.empty? 10-10; method Cart.[] 11-11"},

	{"a.php", `<p>function fake() {</p>
<?php
abstract class Cart implements Payer {
    # function commented() {
    public static function &add($item) {
        return [Cart::class, function () {}, <<<TEXT
        }
        TEXT];
    }
    abstract function pay();
}
`, "class Cart 3-11; method Cart.add 5-9; method Cart.pay 10-10"},

	{"a.md", "---\ntitle: x\n---\n# Shop\n\n```sh\n# fake\n```\n\n## Cart\nText\n# Next\n",
		"heading Shop 4-11; heading Shop.Cart 10-11; heading Next 12-12"},
	{"a.txt", "def f(): pass\n", ""},
}

func describe(found []Symbol) string {
	var all []string
	for _, s := range found {
		name := strings.TrimPrefix(s.Parent+"."+s.Name, ".")
		all = append(all, fmt.Sprintf("%s %s %d-%d", s.Kind, name, s.Line, s.EndLine))
	}
	return strings.Join(all, "; ")
}

func TestEachLanguagesDefinitionsAreFound(t *testing.T) {
	for _, c := range samples {
		forms := map[string]string{
			"LF":           c.source,
			"CRLF":         strings.ReplaceAll(c.source, "\n", "\r\n"),
			"a BOM":        "\uFEFF" + c.source,
			"no last line": strings.TrimSuffix(c.source, "\n"),
		}
		for form, source := range forms {
			if got := describe(Find(c.path, []byte(source))); got != c.want {
				t.Errorf("%s with %s:\n got %s\nwant %s", c.path, form, got, c.want)
			}
		}
	}
}

func TestASignatureIsTheHeadOnOneLine(t *testing.T) {
	for _, c := range []sample{
		{"a.go", "package a\nfunc (c *Cart) Add(\n\tn int,\n) error { return nil }", "func (c *Cart) Add(n int) error"},
		{"a.py", "async def add(\n    a,  # the first\n    b=1,\n) -> int:\n    pass", "async def add(a, b=1) -> int"},
		{"a.ts", "export const add = (a: number): number => a", "export const add = (a: number): number =>"},
		{"a.c", "static int\nadd(int a /* first */, int b) {}", "static int add(int a , int b)"},
		{"a.md", "Title\n=====\n", "# Title"},
		{"a.rs", "fn " + strings.Repeat("é", 300) + "() {}", "fn " + strings.Repeat("é", 99) + "…"},
	} {
		if found := Find(c.path, []byte(c.source)); len(found) != 1 || found[0].Signature != c.want {
			t.Errorf("%s: got %+v, want %q", c.path, found, c.want)
		}
	}
}

func TestLookupTakesANameWithOrWithoutItsParent(t *testing.T) {
	all := Find("a.py", []byte("class A:\n  def f(): pass\nclass BA:\n  def f(): pass\n"))
	for name, want := range map[string]string{
		"f":     "method A.f 2-2; method BA.f 4-4",
		"A.f":   "method A.f 2-2",
		"BA::f": "method BA.f 4-4",
		"A#f":   "method A.f 2-2",
		"Af":    "",
		".A":    "",
		"F":     "",
	} {
		if got := describe(Lookup(all, name)); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestAWrappedSignatureReadsAsOneLine(t *testing.T) {
	found := Find("a.ts", []byte("class Box<\n  K,\n  V,\n> extends Map<K, V> {}\n"))
	if want := "class Box<K, V> extends Map<K, V>"; len(found) != 1 || found[0].Signature != want {
		t.Errorf("the symbols are %+v, not one with the signature %q", found, want)
	}
}
