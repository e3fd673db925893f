"""What to try: generators, edits, and the rules that a graph must keep. Nothing here runs it."""
