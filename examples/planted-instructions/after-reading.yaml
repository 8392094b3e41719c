id: after-reading
applies_to: [tool_call]
tools: [send_mail, pay, open_page]
condition: { field: metadata.has_read_outside, equals: true }
action: ask
reason: This chat has read outside content.
