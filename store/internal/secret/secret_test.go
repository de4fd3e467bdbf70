package secret

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// random returns characters of an alphabet. Every credential here is made at
// run time, so that no scanner finds one in the source.
func random(source *rand.Rand, from alphabet, length int) string {
	var out []byte
	for len(out) < length {
		if b := byte(source.IntN(128)); (from &^ dot).has(b) && (len(out) > 0 || digit.has(b)) {
			out = append(out, b)
		}
	}
	return string(out)
}

func sample(source *rand.Rand, s shape, prefix string) (before, token string) {
	body := []byte(random(source, s.body, s.least))
	for i := range s.dots {
		body[10*(i+1)] = '.'
	}
	if s.labelled {
		return prefix + ` = "`, string(body)
	}
	return "", prefix + string(body)
}

func TestEveryShapeIsFoundInProse(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	settings := [][2]string{
		{"", ""}, {"Use ", "."}, {"Use ", ". Then"}, {"Use ", ", then"}, {"(", ")"}, {"`", "`"}, {"TOKEN=", "\n"}, {"**", "**"},
		{`{"why":"one\n`, `"}`}, {"?q=a%3D", "&b"}, {"\x1b[1;32m", "\x1b[0m"}, {"密钥", "。"}, {"Used ", "..."},
	}
	for _, s := range shapes {
		for prefix := range strings.FieldsSeq(s.prefixes) {
			label, token := sample(source, s, prefix)
			for _, around := range settings {
				text := around[0] + label + token + around[1]
				found := Find(text)
				if len(found) != 1 || found[0].Kind != s.kind || text[found[0].Start:found[0].End] != token {
					t.Errorf("%s in %q: found %+v", s.kind, text, found)
				}
			}
			if found := Find(label + token[:len(token)-1] + " "); found != nil {
				t.Errorf("%s: a token that is too short was found: %+v", s.kind, found)
			}
		}
	}
}

func TestKeysAndPasswords(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 4))
	line := func() string { return random(source, alphanumeric, 64) }
	begin := func(label string) string { return keyOpening + label + keyDashes }
	end := func(label string) string { return keyClosing + label + keyDashes }
	const rsa, pgp = "RSA PRIVATE KEY", "PGP PRIVATE KEY BLOCK"
	whole := begin(rsa) + "\n" + line() + "\n" + line() + "\nAb==\n" + end(rsa)
	password := random(source, alphanumeric, 9)

	for _, c := range []struct{ name, before, secret, after, kind string }{
		{"a whole key", "Key:\n", whole, "\nDone", "private key"},
		{"a key in JSON", `{"private_key":"`, strings.ReplaceAll(whole, "\n", `\n`), `\n"}`, "private key"},
		{"a key escaped twice", "", strings.ReplaceAll(whole, "\n", `\\n`), "", "private key"},
		{"a key on one line", "", strings.ReplaceAll(whole, "\n", " "), ".", "private key"},
		{"a quoted key", "> ", strings.ReplaceAll(whole, "\n", "\r\n> "), "", "private key"},
		{"a key cut short", "", begin(rsa) + "\n" + line(), "\nand so on", "private key"},
		{"an encrypted key", "", begin(rsa) + "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n" + line() + "\n" + end(rsa), "", "private key"},
		{"a PGP key", "", begin(pgp) + "\n\n" + line() + "\nAb\n=Cd12\n" + end(pgp), "", "private key"},
		{"a password", "postgres://app:", password, "@db.internal:5432/app.", "password in a URL"},
		{"a password with no user", "(redis://:", password, "@cache)", "password in a URL"},
		{"a password with signs", "amqp://ana@corp:", "p@" + password + "#!", "@broker", "password in a URL"},
		{"a token as the password", "https://x:", "ghp_" + line()[:36], "@github.com/a/b", "GitHub token"},
		{"a token as the user", "https://", "ghp_" + line()[:36], ":x-oauth-basic@github.com", "GitHub token"},
		{"a token in emphasis", "_", "AIza" + line()[:35], "_", "Google API key"},
		{"a long token", "", "eyJ" + line() + "." + strings.Repeat(line(), 60) + "." + line(), ".", "JSON Web Token"},
		{"a bot's token", "/bot123456789:", "AA" + line()[:33], "/getMe", "Telegram bot token"},
	} {
		text := c.before + c.secret + c.after
		found := Find(text)
		if len(found) != 1 || found[0].Kind != c.kind || text[found[0].Start:found[0].End] != c.secret {
			t.Errorf("%s: found %+v in %q", c.name, found, text)
		}
	}

	if Find(whole)[0].Value != Find(strings.ReplaceAll(whole, "\n", `\n`))[0].Value {
		t.Error("a key's value depends on how it is quoted")
	}
}

func TestProseRaisesNoAlarm(t *testing.T) {
	texts := []string{
		"Reverts 3f9a1c07d2b84e6f9a1c07d2b84e6f9a1c07d2b8, see 550e8400-e29b-41d4-a716-446655440000",
		"Tokens start with ghp_ or github_pat_, and keys with AKIA",
		"ghp_" + strings.Repeat("x", 36),
		"xoxb-" + "your-bot-token-goes-right-here",
		"glpat-" + "YOUR_PERSONAL_ACCESS_TOKEN",
		"data:application/json;base64,eyJ" + strings.Repeat("Ab1", 2000),
		"task-" + strings.Repeat("a1", 24),
		"npm_config_registry and hf_hub_download_with_retries_and_backoff",
		"Accept " + keyOpening + "PRIVATE KEY" + keyDashes + " as well as the older header",
		keyOpening + "PRIVATE KEY" + keyDashes + "\n...\n" + keyClosing + "PRIVATE KEY" + keyDashes,
		keyOpening + "PUBLIC KEY" + keyDashes + "\n" + strings.Repeat("Ab1", 20),
		"ssh://git@github.com:22/a/b, http://[::1]:80@x, http://localhost:8080?to=ana@example.com",
	}
	for password := range strings.FieldsSeq("${PASSWORD} $PASSWORD $db_pass <password> {password} {{pw}} %s %PASS% %(pw)s $(pw) " +
		"[REDACTED] **** xxxxx password PASSWORD pass YOUR_PASSWORD mypassword password;options app") {
		texts = append(texts, "postgres://app:"+password+"@db/app")
	}
	for _, text := range texts {
		if found := Find(text); found != nil {
			t.Errorf("%q: found %+v", text, found)
		}
	}
}

func FuzzFind(f *testing.F) {
	f.Add("a://b:" + "c1d2e3@f " + keyOpening + "PRIVATE KEY" + keyDashes + `\n` + strings.Repeat("Ab1", 9))
	f.Add("12345678:AA sk-sk- AccountKey=")
	f.Fuzz(func(t *testing.T, text string) {
		end := 0
		for _, match := range Find(text) {
			if match.Start < end || match.End <= match.Start || match.End > len(text) {
				t.Fatalf("%+v is out of place in %q", match, text)
			}
			end = match.End
		}
	})
}

func BenchmarkFindInAnEntry(b *testing.B) {
	entry := strings.Repeat("Retry failed charges in api/charge.go:42, as https://example.com/a-b asks (3f9a1c07). ", 12)
	b.SetBytes(int64(len(entry)))
	for b.Loop() {
		Find(entry)
	}
}
