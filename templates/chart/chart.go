// Package chart draws plans as PNG pictures.
package chart

// Chart is the data of one picture, small enough to wait in the outbox.
type Chart struct {
	// Name is the file's name without its extension.
	Name  string `json:"name"`
	Title string `json:"title"`
	// Alt describes the picture for a screen reader.
	Alt string `json:"alt"`
}
