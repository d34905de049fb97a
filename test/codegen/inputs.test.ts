// Inputs as programs hold them. Each row is `[template, expression for x, expected]`.

import { expect, test } from "vitest";
import { object, STRING } from "../support/data.js";
import { generateModules, numbered } from "../support/modules.js";

const ROWS = { type: "array", items: object({ name: STRING }, ["name"]) };

const SCHEMAS = {
  "rows:{{#x}}{{name}},{{/x}}": object({ x: ROWS }, ["x"]),
  "user:{{x.name}}": object({ x: object({ name: STRING }, ["name"]) }, ["x"]),
};

function unfit(path, type, advice) {
  return `TypeError: [sufleur] The input "${path}" for entrypoint "main" of prompt "P" is of type ${type}, which has no text: ${advice}`;
}

function missing(path, error) {
  return `${error}: [sufleur] Missing required input "${path}" for entrypoint "main" of prompt "P"`;
}

async function expectTexts(language, prelude, rows) {
  const modules = await generateModules(
    numbered(rows.map(([main]) => ({ files: { main }, inputs: { main: SCHEMAS[main] ?? null } }))),
  );
  const programs = {
    python: `${prelude}
import json, warnings
from generated.prompts import get_prompt
warnings.simplefilter("ignore", RuntimeWarning)
for index, x in enumerate([${rows.map(([, x]) => x).join(",\n")}]):
    try:
        print(json.dumps(get_prompt(f"@t/p{index}").render("main", {"x": x, "outer": "O"})["prompt"]))
    except Exception as error:
        print(json.dumps(f"{type(error).__name__}: {error}"))`,
    typescript: `import { getPrompt } from "./generated/prompts.js";
${prelude}
[${rows.map(([, x]) => x).join(",\n")}].forEach((x, index) => {
  try { console.log(JSON.stringify(getPrompt("@t/p" + index).render("main", { x, outer: "O" }).prompt)); }
  catch (error) { console.log(JSON.stringify(String(error))); }
});`,
  };
  const lines = (await modules[language](programs[language])).trimEnd().split("\n");
  expect(lines).toHaveLength(rows.length);
  rows.forEach(([template, x, expected], index) => {
    const text = JSON.parse(lines[index]).replace(/"@t\/p\d+"/, '"P"');
    expect.soft(text, `${template} with ${x}`).toBe(expected);
  });
}

const TWICE = "{{#x}}{{.}},{{/x}}{{^x}}none{{/x}} {{x.length}} {{x.-1}} {{x}}";

const [LIST_OF_ROWS, USER] = Object.keys(SCHEMAS);

test("Python's iterators and objects give their real values", async () => {
  const prelude = `
import asyncio, attrs, collections, dataclasses, datetime, decimal, functools, io, itertools, pathlib, sqlite3, threading, types, typing, uuid
class Person:
    kind = "person"
    reads = 0
    def __init__(self): self.first, self._secret = "Ada", "s"
    @property
    def name(self): return self.first + " L"
    def greet(self): raise SystemExit("a method was called")
    @staticmethod
    def make(): raise SystemExit("a method was called")
class Lazy:
    def __init__(self): self._count = itertools.count()
    @property
    def next(self): return next(self._count)
    @property
    def boom(self): return self.typo
    @functools.cached_property
    def tags(self): return iter("ab")
    @property
    def later(self): return fetch()
class Slots:
    __slots__ = ("name", "age", "unset", "_secret")
    def __init__(self): self.name, self.age, self._secret = "Bo", 3, "s"
@attrs.define
class Attrs:
    name: str
    _secret: str = "s"
class Money:
    def __init__(self): self.name = "euro"
    def __str__(self): return "5 EUR"
@dataclasses.dataclass(slots=True)
class Data:
    name: str
    _secret: str = "s"
    @property
    def upper(self): return self.name.upper()
class Point(typing.NamedTuple):
    count: int
    @property
    def double(self): return self.count * 2
class Bag:
    def __init__(self): self.name, self.items = "bag", [1, 2]
    def __iter__(self): return iter(self.items)
class Route(Bag):
    def __str__(self): return "1 to 2"
database = sqlite3.connect(":memory:")
database.row_factory = sqlite3.Row
class Pairs:
    def __init__(self): self.name = "pairs"
    def __iter__(self): yield "name", self.name
class Hidden:
    def __init__(self): self._secret = "s"
async def fetch(): return 1
async def stream(): yield 1
spent = (n for n in [1]); list(spent)
loop = {"a": []}; loop["a"].append(loop)
shared = [1]`;
  const opaque = "give it public attributes or `__str__`";
  await expectTexts("python", prelude, [
    [TWICE, "(n for n in (1, 2))", "1,2, 2 2 [1,2]"],
    [TWICE, "map(str, [1])", '1, 1 1 ["1"]'],
    [TWICE, "iter([])", "none 0  []"],
    [TWICE, '{"a": 1}.values()', "1, 1 1 [1]"],
    [TWICE, "{(2, 1), (1, 3)}", "[1,3],[2,1], 2 [2,1] [[1,3],[2,1]]"],
    [TWICE, "Bag()", "1,2, 2 2 [1,2]"],
    [TWICE, "Route()", "1,2, 2 2 1 to 2"],
    ["{{x}}", '{10, 9, 2.5, "a", (10,), (9,)}', '[2.5,9,10,"a",[9],[10]]'],
    ["{{x}}", "itertools.groupby([1, 1, 2])", "[[1,[1,1]],[2,[2]]]"],
    [
      "{{#x}}{{#ys}}{{.}}{{/ys}};{{/x}}",
      '({"ys": (y.upper() for y in ys)} for _, ys in itertools.groupby("aab"))',
      "AA;B;",
    ],
    [LIST_OF_ROWS, "database.execute(\"select 'a' name\")", "rows:a,"],
    [
      "{{#x}}{{#n}}{{n}}{{/n}}{{^n}}no {{n}}{{/n}};{{/x}}",
      '[{"n": decimal.Decimal(n)} for n in ("0.00", "1.50")]',
      "no 0.00;1.50;",
    ],
    ["{{#x}}{{#ys}}{{.}}{{/ys}}{{ys}}{{/x}}", '[{"ys": iter([1, 2])}]', "12[1,2]"],
    [LIST_OF_ROWS, '({"name": n} for n in "ab")', "rows:a,b,"],
    [LIST_OF_ROWS, "iter([Person(), Slots(), Money()])", "rows:Ada L,Bo,euro,"],
    [LIST_OF_ROWS, "[Bag()]", "rows:bag,"],
    ["{{#x}}{{name}}{{#.}}{{.}}{{/.}}{{outer}}{{/x}}", "[Bag()]", "bag12O"],
    [LIST_OF_ROWS, "iter([Person(), Hidden()])", missing("x[1].name", "ValueError")],
    [LIST_OF_ROWS, '[pathlib.Path("a")]', missing("x[0].name", "ValueError")],
    [USER, '"Ada"', missing("x.name", "ValueError")],
    [USER, "Bag()", "user:bag"],
    ["{{#x}}{{name}}{{/x}} {{x}}", "Pairs()", 'pairs {"name":"pairs"}'],
    ["{{x.name}} {{x.kind}} {{x}}", "Person()", 'Ada L person {"first":"Ada","name":"Ada L"}'],
    ["[{{x.greet}}{{x.make}}{{x._secret}}{{x.__class__}}{{x.__dict__}}]", "Person()", "[]"],
    ["[{{x.gi_frame.f_globals}}{{x.gi_code}}]", "(n for n in [1])", "[]"],
    [
      "{{#x}}{{next}}{{next}}{{#no}}{{boom}}{{/no}}{{tags}}{{tags}}{{outer}}{{/x}}",
      "Lazy()",
      '00["a","b"]["a","b"]O',
    ],
    ["{{x.boom}}", "Lazy()", "AttributeError: 'Lazy' object has no attribute 'typo'"],
    [
      "{{#x}}{{#in}}{{a}}{{name}}{{outer}}{{/in}}{{/x}}",
      'types.SimpleNamespace(name="N", **{"in": [{"a": 1}, {"a": 2, "name": "M"}]})',
      "1NO2MO",
    ],
    ["{{x.age}}[{{x.unset}}] {{x}}", "Slots()", '3[] {"name":"Bo","age":3}'],
    ["{{x.name}} {{x}}", 'Attrs("Cy")', 'Cy {"name":"Cy"}'],
    ["{{x}} {{x.name}} {{#x}}{{name}} {{.}}{{/x}}", "Money()", "5 EUR euro euro 5 EUR"],
    ["{{x.upper}}{{x._secret}} {{x}}", 'Data("di")', 'DI {"name":"di"}'],
    ["{{x.count}} {{x.double}} {{x}}", "Point(2)", '2 4 {"count":2}'],
    [
      "{{#x}}{{.}}[{{name}}{{version}}]{{/x}}",
      '[pathlib.PurePosixPath("a/b"), collections.UserString("c")]',
      "a/b[]c[]",
    ],
    ["{{x}}", "[shared, shared]", "[[1],[1]]"],
    ["{{x}}", "fetch()", unfit("x", "coroutine", "await it first")],
    ["{{#x}}yes{{/x}}", "stream()", unfit("x", "async_generator", "await it first")],
    [
      "{{^x}}no{{/x}}",
      "asyncio.new_event_loop().create_future()",
      unfit("x", "Future", "await it first"),
    ],
    [
      "{{#x}}{{later}}{{/x}}",
      "iter([{}, Lazy()])",
      unfit("x[1].later", "coroutine", "await it first"),
    ],
    ["{{x}}", '{"a": (1, object())}', unfit("x.a[1]", "object", opaque)],
    ["{{x}}", "Hidden()", unfit("x", "Hidden", opaque)],
    ["{{x}}", "threading.Lock()", unfit("x", "lock", opaque)],
    ["{{x}}", "Person().greet", unfit("x", "method", "pass a value")],
    ["{{x}}", 'io.StringIO("a")', unfit("x", "StringIO", "read it first")],
    ["{{x}}", 'b"\\xff"', unfit("x", "bytes", "it is not UTF-8, so decode it first")],
    ["{{x}}", "spent", unfit("x", "generator", "it is used up, so pass a list or a new one")],
    ["{{x}}", "loop", unfit("x", "dict", "it holds itself")],
  ]);
});

test("Pydantic models, SQLAlchemy rows and NumPy values give their real values", async () => {
  const prelude = `
import datetime, numpy as np, pydantic, sqlalchemy as sa
from typing import Annotated, Iterable
from pydantic import BaseModel, Field, PlainSerializer, RootModel, SecretStr, computed_field, field_serializer, model_serializer
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column, relationship
at = datetime.datetime(2026, 1, 2, tzinfo=datetime.timezone.utc)
Masked = Annotated[str, PlainSerializer(lambda text: "*" + text[-1], when_used="json")]
class Card(BaseModel):
    number: str = "4242"
    holder_name: str = Field("Ada", alias="holderName")
    pin: str = Field("1", exclude=True)
    at: datetime.datetime = at
    @field_serializer("number")
    def mask(self, number): return "**" + number[-2:]
    @computed_field
    @property
    def short(self) -> str: return self.holder_name[0]
    @property
    def brand(self): return "visa"
class Wallet(BaseModel, extra="allow"):
    cards: list[Card]
    old: dict[str, list[Masked]] = {"a": ["12"]}
    key: SecretStr = SecretStr("k")
class Price(BaseModel):
    cents: int = 500
    @model_serializer
    def text(self): return f"{self.cents // 100} EUR"
class Partial(BaseModel):
    a: int = 1
    b: int = 2
    @model_serializer
    def some(self): return {"a": self.a}
class Node(BaseModel):
    code: Masked
    next: "Node | None" = None
class Public(BaseModel):
    name: str = "a"
class Private(Public):
    password: str = "p"
class Team(BaseModel):
    lead: Public = Field(alias="Lead")
    others: dict[str, list[Public]]
    shown: pydantic.SerializeAsAny[Public]
class Stream(BaseModel):
    items: Iterable[int]
@pydantic.dataclasses.dataclass
class Account:
    iban: Masked
    at: datetime.datetime
class Base(DeclarativeBase): pass
class User(Base):
    __tablename__ = "users"
    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    pets: Mapped[list["Pet"]] = relationship(back_populates="owner")
    @hybrid_property
    def boom(self): return self.typo
class Pet(Base):
    __tablename__ = "pets"
    name: Mapped[str] = mapped_column(primary_key=True)
    owner_id: Mapped[int] = mapped_column(sa.ForeignKey("users.id"))
    owner: Mapped[User] = relationship(back_populates="pets")
def committed():
    engine = sa.create_engine("sqlite://")
    Base.metadata.create_all(engine)
    sessions.append(session := Session(engine))
    session.add(user := User(name="Ada", pets=[Pet(name="Rex")]))
    session.commit()
    return user, session
sessions = []`;
  const card = '{"number":"**42","holderName":"Ada","at":"2026-01-02T00:00:00.000Z","short":"A"}';
  await expectTexts("python", prelude, [
    ["{{x}}", "Card()", card],
    [
      "{{#x}}{{number}} {{holder_name}} {{holderName}} {{short}} {{brand}} [{{pin}}{{copy}}]{{/x}}",
      "Card()",
      "**42 Ada Ada A visa []",
    ],
    [
      "{{x}}",
      "Wallet(cards=[Card()], more=1)",
      `{"cards":[${card}],"old":{"a":["*2"]},"key":"**********","more":1}`,
    ],
    [
      "{{x.cards.0.holder_name}} {{x.cards.0.number}} {{x.old.a.0}} {{x.copy}}",
      "Wallet(cards=[Card()], copy=1)",
      "Ada **42 *2 1",
    ],
    ["{{x}} {{x.cents}}", "Price()", "5 EUR 500"],
    ["{{x}} {{x.a}}[{{x.b}}]", "Partial()", '{"a":1} 1[]'],
    [
      "{{x}} {{x.next.code}}",
      'Node(code="12", next=Node(code="34"))',
      '{"code":"*2","next":{"code":"*4","next":null}} *4',
    ],
    ["{{x.items}}{{x}}", "Stream(items=iter([1]))", '[1]{"items":[1]}'],
    ["{{x}}", 'Account("DE12", at)', '{"iban":"*2","at":"2026-01-02T00:00:00.000Z"}'],
    ["{{#x}}{{.}}{{/x}}", 'RootModel[list[Masked]](["12"])', "*2"],
    ["{{x.holder_name}} {{x}}", "RootModel[Card](Card())", `Ada ${card}`],
    [
      "{{x}}",
      'Team(Lead=Private(), others={"k": [Private()]}, shown=Private())',
      '{"Lead":{"name":"a"},"others":{"k":[{"name":"a"}]},"shown":{"name":"a","password":"p"}}',
    ],
    ["{{x}}", "RootModel[list[Public]]([Private()])", '[{"name":"a"}]'],
    [TWICE, "committed()[1].query(User.name)", '{"name":"Ada"}, 1 {"name":"Ada"} [{"name":"Ada"}]'],
    ["{{x.boom}}", "committed()[0]", "AttributeError: 'User' object has no attribute 'typo'"],
    ["{{x}}", "committed()[0]", '{"id":1,"name":"Ada"}'],
    [
      "{{#x}}{{name}}: {{#pets}}{{name}} of {{owner.name}}{{/pets}}{{metadata}}{{/x}}",
      "committed()[0]",
      "Ada: Rex of Ada",
    ],
    [LIST_OF_ROWS, "committed()[1].scalars(sa.select(User))", "rows:Ada,"],
    [
      "{{#x}}{{name}} {{.}}{{/x}}",
      "committed()[1].execute(sa.select(User.name))",
      'Ada {"name":"Ada"}',
    ],
    ["{{#x}}yes{{/x}}{{^x}}no{{/x}} {{x}}", "np.bool_(False)", "no false"],
    ["{{#x}}yes{{/x}}{{^x}}no{{/x}} {{x}}", "np.int64(0)", "no 0"],
    ["{{x}}", '[np.float32(0.1), np.float64(2), np.array(3), np.str_("a")]', '[0.1,2,3,"a"]'],
    ["{{#x}}[{{size}}]{{/x}}", "np.array([[1, 2]])", "[]"],
    [TWICE, "np.array([[1, 2], [3, 4]])", "[1,2],[3,4], 2 [3,4] [[1,2],[3,4]]"],
    [TWICE, "np.array([])", "none 0  []"],
    [
      "{{x}}",
      'np.array(["2026-01-02T03:04:05", "NaT"], "datetime64[ns]")',
      '["2026-01-02T03:04:05.000000000",null]',
    ],
    [LIST_OF_ROWS, 'np.array([("a", 1)], [("name", "U1"), ("n", "i4")])', "rows:a,"],
  ]);
});

test("JavaScript's iterators and objects give their real values", async () => {
  const prelude = `
class Person {
  first = "Ada";
  #secret = "s";
  _age = 3;
  get name() { return this.first + " L"; }
  get age() { return this._age; }
  get _hidden() { return this.#secret; }
  greet() { process.exit(1); }
}
class Child extends Person {}
class Lazy {
  #count = 0;
  get next() { return this.#count++; }
  get boom() { throw new Error("boom"); }
  get tags() { return ["a", "b"].values(); }
  get later() { return Promise.resolve(1); }
}
class Money { name = "euro"; toString() { return "5 EUR"; } }
class Card { number = "4242"; get brand() { return "visa"; } toJSON() { return { number: "**42" }; } }
class Bag { name = "bag"; items = [1, 2]; *[Symbol.iterator]() { yield* this.items; } }
class Route extends Bag { toString() { return "1 to 2"; } }
class Hidden { #secret = "s"; }
function* count() { yield 1; yield 2; }
async function* stream() {}
const again = count();
const loop = { a: [] }; loop.a.push(loop);
const shared = [1];`;
  const opaque = "give it public fields, `toJSON` or `toString`";
  const keys = "give each entry a different text as its key";
  await expectTexts("typescript", prelude, [
    [TWICE, "again", "1,2, 2 2 [1,2]"],
    ["{{x}}", "again", unfit("x", "Generator", "it is used up, so pass an array or a new one")],
    [TWICE, 'new Map([["a", 1]]).values()', "1, 1 1 [1]"],
    [TWICE, "[].values()", "none 0  []"],
    [TWICE, "new Bag()", "1,2, 2 2 [1,2]"],
    [TWICE, "new Route()", "1,2, 2 2 1 to 2"],
    ["{{x}}", '[Object.assign(new Error("no"), { status: 404 })]', '["Error: no"]'],
    ["{{x}}", 'new Map([[{}, "a"]])', unfit("x", "Map", keys)],
    ["{{x}}", 'new Map([[1, "a"], ["1", "b"]])', unfit("x", "Map", keys)],
    ["{{x}}", 'Buffer.from("hi")', unfit("x", "Uint8Array", "decode it first")],
    ["{{x}}", '[new Blob(["hi"])]', unfit("x[0]", "Blob", "decode it first")],
    ["{{x}}", "new ArrayBuffer(1)", unfit("x", "ArrayBuffer", "decode it first")],
    [TWICE, "new Int8Array([1, 2])", "1,2, 2 2 [1,2]"],
    ["{{x}}[{{x.nothing}}]", "{ [Symbol.iterator]: count }", "[1,2][]"],
    ["{{#x}}{{#ys}}{{.}}{{/ys}}{{ys}}{{/x}}", "[{ ys: count() }]", "12[1,2]"],
    [LIST_OF_ROWS, "[new Child(), new Money()].values()", "rows:Ada L,euro,"],
    [LIST_OF_ROWS, "[new Person(), new Hidden()].values()", missing("x[1].name", "Error")],
    [USER, '"Ada"', missing("x.name", "Error")],
    [USER, "new Bag()", "user:bag"],
    [LIST_OF_ROWS, "[new Bag()]", "rows:bag,"],
    ["{{#x}}{{name}}{{#.}}{{.}}{{/.}}{{outer}}{{/x}}", "[new Bag()]", "bag12O"],
    ["{{#x}}[{{size}}{{buffer}}]{{/x}}", "[new Set([1]), new Int8Array(1)]", "[][]"],
    [USER, 'Object.create({ name: "base" })', "user:base"],
    ["{{x.name}} {{x}}", "new Child()", 'Ada L {"first":"Ada","name":"Ada L","age":3}'],
    [
      "[{{x.greet}}{{x._hidden}}{{x.constructor}}{{x.__proto__}}{{x.toString}}]",
      "new Person()",
      "[]",
    ],
    [
      "{{#x}}{{next}}{{next}}{{#no}}{{boom}}{{/no}}{{tags}}{{tags}}{{outer}}{{/x}}",
      "new Lazy()",
      '00["a","b"]["a","b"]O',
    ],
    ["{{x.boom}}", "new Lazy()", "Error: boom"],
    ["{{x}} {{x.name}} {{#x}}{{name}} {{.}}{{/x}}", "new Money()", "5 EUR euro euro 5 EUR"],
    ["{{x}} {{x.number}} {{x.brand}}", "new Card()", '{"number":"**42"} **42 visa'],
    [
      "{{x}}",
      '[new Error("no"), new Map(), {}, Object(1), shared, shared]',
      '["Error: no",{},{},1,[1],[1]]',
    ],
    [
      "{{x}} {{x.then}}",
      '{ then: "go", toJSON: 1, constructor: 2 }',
      '{"then":"go","toJSON":1,"constructor":2} go',
    ],
    ["{{x}}", "Promise.resolve(1)", unfit("x", "Promise", "await it first")],
    ["{{#x}}yes{{/x}}", "stream()", unfit("x", "AsyncGenerator", "await it first")],
    [
      "{{#x}}{{later}}{{/x}}",
      "[{}, new Lazy()].values()",
      unfit("x[1].later", "Promise", "await it first"),
    ],
    [
      "{{x.a}}",
      "{ get a() { return Promise.resolve(); } }",
      unfit("x.a", "Promise", "await it first"),
    ],
    ["{{x}}", "{ a: [1, new WeakMap()] }", unfit("x.a[1]", "WeakMap", opaque)],
    ["{{x}}", "new Hidden()", unfit("x", "Hidden", opaque)],
    ["{{x}}", "() => 1", unfit("x", "Function", "pass a value")],
    ["{{x}}", "new Date(NaN)", unfit("x", "Date", "it is no valid date")],
    ["{{x}}", "loop", unfit("x", "Object", "it holds itself")],
  ]);
});

test("the input itself can be an object, and a serializer can give any value a text", async () => {
  const modules = await generateModules({
    "@t/p": {
      files: { main: "{{name}} {{#xs}}-{{/xs}} {{xs}} {{odd}}" },
      inputs: { main: object({ name: STRING }, ["name"]) },
    },
  });
  const python = await modules.python(`
from generated.prompts import get_prompt
class Input:
    xs, odd = iter([1, 2]), object()
    name = property(lambda self: "Ada")
print(get_prompt("@t/p").render("main", Input(), serializer=lambda v: "list" if v == [1, 2] else "?")["prompt"])`);
  const typescript = await modules.typescript(`
import { getPrompt } from "./generated/prompts.js";
class Input { xs = [1, 2].values(); odd = new WeakMap(); get name() { return "Ada"; } }
console.log(getPrompt("@t/p").render("main", new Input(), { serializer: (v) => (v.length === 2 ? "list" : "?") }).prompt);`);
  expect([python, typescript]).toEqual(["Ada -- list ?\n", "Ada -- list ?\n"]);
});
