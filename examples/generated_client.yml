# For openapi-python-client.
literal_enums: true # choices are plain strings
post_hooks: []
content_type_overrides: # the files that it would otherwise leave out
  application/pdf: application/octet-stream
  application/xml: application/octet-stream
  application/zip: application/octet-stream
