package store

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

func TestOtherCodePagesAreRefused(t *testing.T) {
	for codePage, texts := range map[encoding.Encoding][]string{
		simplifiedchinese.GBK:   {"# 模型\n", "# 支付网关\n\n重试失败的扣款，一次。\n", "a 中 b"},
		japanese.ShiftJIS:       {"# テスト\n", "# 日本語\n", "これは設計です。\n", "# 概要\nｱ 仕様を確認する\n"},
		japanese.EUCJP:          {"設計の概要\n"},
		korean.EUCKR:            {"# 결제\n", "치킨 주문\n"},
		traditionalchinese.Big5: {"# 功能說明\n"},
		charmap.Windows1251:     {"Привет, Віктор\n"},
	} {
		for _, text := range texts {
			raw, err := codePage.NewEncoder().Bytes([]byte(text))
			if err != nil {
				t.Fatal(err)
			}
			if _, _, err := DecodeText("a.md", raw); CodeOf(err) != "ENCODING_ERROR" {
				t.Errorf("%q in %v gives %v", text, codePage, err)
			}
		}
	}
}

func TestWesternTextAndStrayBytesAreRead(t *testing.T) {
	files := []string{"支付 \xff ok\n", "café \xe9\n", "é caf\xe9 r\xe9sum\xe9\n", "a \x81 b\n", "a\x81b\n", "支付网关\xe4\xb8\n"}
	for _, text := range []string{"élément", "Größe", "ação", "it’s 20°C", "“é”", "Müller—Ärzte", "«à la»", "¿Qué?", "__é__", "5 €/kg"} {
		raw, err := charmap.Windows1252.NewEncoder().String(text + " x\n")
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, raw)
	}

	for _, raw := range files {
		if _, _, err := DecodeText("a.md", []byte(raw)); err != nil {
			t.Errorf("%q gives %v", raw, err)
		}
	}
}
