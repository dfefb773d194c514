//! What parsers made by parsergen need at run time.
