package templates

// Form asks for the parts of a command.
type Form struct {
	// Name comes back with the submission.
	Name   string
	Title  string
	Submit string
	Intro  []Block
	Fields []Field
}

// FieldKind says what a field takes.
type FieldKind string

// The kinds of field. A submitted value is always text: a date as 2027-02-26,
// a person as an id, a ticked box as "true".
const (
	TextField   FieldKind = "text"
	LinesField  FieldKind = "lines"
	DateField   FieldKind = "date"
	PersonField FieldKind = "person"
	CheckField  FieldKind = "check"
	FileField   FieldKind = "file"
	// ChoiceField offers the field's Choices, at most 100.
	ChoiceField FieldKind = "choice"
	// LookupField asks for matching choices as the user types.
	LookupField FieldKind = "lookup"
)

// Field is one input of a form.
type Field struct {
	Name        string
	Kind        FieldKind
	Label       string
	Hint        string
	Placeholder string
	Initial     string
	Optional    bool
	Choices     []Choice
}

// Choice is an entry of a menu. Value is at most 75 bytes.
type Choice struct {
	Label string
	Value string
}
