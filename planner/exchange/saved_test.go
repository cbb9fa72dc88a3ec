package exchange

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestATableReadsTheSameHoweverItIsSaved(t *testing.T) {
	const header = "Task,Days,Start,Owner,After\n"
	const clean = header + "Café,2.5,2027-03-15,Zoë,\nTea,1,,Zoë,1\n"
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, content := range map[string]string{
		"byte-order mark":       "\uFEFF" + clean,
		"UTF-16":                encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replace(",", "\t")),
		"UTF-16 without a mark": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":          encode(t, charmap.Windows1252, clean),
		"decomposed accents":    norm.NFD.String(clean),
		"semicolons":            replace(",", ";", "2.5", "2,5"),
		"a line naming them":    "sep=;\n" + replace(",", ";"),
		"CRLF":                  replace("\n", "\r\n"),
		"CR":                    replace("\n", "\r"),
		"case and spaces":       replace("Task", " TASK ", "Days", "days\u00a0", "Tea", " Tea ", ",,Zoë", ", , zoë"),
		"a title":               "Kitchen plan,,,,\nStart,March\n\n" + clean,
		"empty rows":            replace("Tea", ",,,,\n\nTea") + ",,,,\n",
		"a repeated header":     replace("Tea", header+"Tea"),
		"a row of units":        replace(header, header+",(days),,,\n"),
		"a padding zero":        replace("Tea", "Tea\x00"),
		"day first":             replace("2027-03-15", "15/03/2027"),
		"month first":           replace("2027-03-15", "3/15/27"),
		"a month's name":        replace("2027-03-15", `"March 15, 2027 8:00 AM"`),
		"a serial number":       replace("2027-03-15", "46461"),
	} {
		t.Run(name, func(t *testing.T) {
			wantTasks(t, read(t, content).Portfolio, "Café 2.5d Zoë=1 from 03-15", "Tea 1d Zoë=1 <Café>")
		})
	}
}

func TestCodePagesAreRecognisedAndTold(t *testing.T) {
	for _, c := range []struct {
		page encoding.Encoding
		name string
	}{
		{charmap.Windows1252, "Prüfung der Maße"}, {charmap.Windows1252, "Instalação – 1ª fase"}, {charmap.Windows1252, "Étude à l’été"},
		{charmap.Windows1251, "Разработка API"}, {charmap.Windows1251, "МОНТАЖ"}, {charmap.Windows1250, "Wdrożenie usług"},
		{charmap.Macintosh, "Prüfung für Käse"}, {charmap.CodePage866, "Проверка системы"},
		{korean.EUCKR, "회로 설계"}, {japanese.ShiftJIS, "テスト計画"}, {simplifiedchinese.GBK, "项目验收"},
	} {
		in := read(t, encode(t, c.page, "Task,Days\n"+c.name+",1\n"))
		wantTasks(t, in.Portfolio, c.name+" 1d")
		wantNotes(t, in.Assumptions, "not Unicode")
	}
	in := readWith(t, encode(t, charmap.Windows1253, "Task\nΔοκιμή\n"), Options{Encoding: "windows-1253"})
	wantTasks(t, in.Portfolio, "Δοκιμή 1d")
	wantRefusal(t, "Task\nПроверка\nCaf\xe9\n", defaults(), "line 3 is not UTF-8")
}

func TestDecodeText(t *testing.T) {
	const want = `{"database": "C:\\Jürgen\\plan.db"}`
	for _, e := range []encoding.Encoding{unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1252} {
		if got, err := DecodeText([]byte(encode(t, e, want))); string(got) != want || err != nil {
			t.Errorf("%v: got %q, %v", e, got, err)
		}
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"\xd0\xcf\x11\xe0\xa1\xb1":                      ".mpp",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR":           "neither text nor a workbook",
		"<!DOCTYPE html><html><body>Sign in":            "<html>",
		`<?xml version="1.0"?><APIBusinessObjects/>`:    "<APIBusinessObjects>",
		"PK\x03\x04 and no more":                        "damaged",
		"Task\n" + strings.Repeat("x", MaxFileSize):     "larger than 10 MB",
		"Task\n" + strings.Repeat("x\n", 200_001):       "more than 200000 rows",
		"<Project>\n<Tasks><Task><Name>a</Name></Task>": "line 2",
	} {
		t.Run(want, func(t *testing.T) { wantRefusal(t, content, defaults(), want) })
	}
}
