package main

type manifestCommand struct{}
