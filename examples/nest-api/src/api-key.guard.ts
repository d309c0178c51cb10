import {
  Injectable,
  UnauthorizedException,
  type CanActivate,
  type ExecutionContext,
} from "@nestjs/common";

export const API_KEY = "x-api-key";

/** Any key will do: it only says whose list is meant. */
@Injectable()
export class ApiKeyGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { headers } = context.switchToHttp().getRequest<{ headers: Record<string, string> }>();
    if (!headers[API_KEY]) throw new UnauthorizedException();
    return true;
  }
}
