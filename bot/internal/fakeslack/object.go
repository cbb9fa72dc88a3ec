package fakeslack

import "encoding/json"

// object is JSON as it was sent, with nothing filled in by a library's types.
type object map[string]any

func (o object) str(key string) string {
	text, _ := o[key].(string)
	return text
}

func (o object) child(key string) object {
	child, _ := o[key].(map[string]any)
	return child
}

// list also reads the JSON text that a form field holds.
func (o object) list(key string) []object {
	items, _ := o[key].([]any)
	if text := o.str(key); text != "" && json.Unmarshal([]byte(text), &items) != nil {
		return []object{nil}
	}
	objects := make([]object, len(items))
	for i, item := range items {
		objects[i], _ = item.(map[string]any)
	}
	return objects
}

func (o object) is(key string, value bool) bool {
	return o[key] == value || o[key] == map[bool]string{true: "true", false: "false"}[value]
}

func (o object) encode() []byte {
	encoded, err := json.Marshal(o)
	if err != nil {
		panic(err)
	}
	return encoded
}
