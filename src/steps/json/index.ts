import "./nodes";
import "./many-nodes";
import "./order";
import "./contains";
import "./documents";
import "./patterns";
import "./lists";
import "./schemas";
