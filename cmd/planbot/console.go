package main

type consoleCommand struct{}
